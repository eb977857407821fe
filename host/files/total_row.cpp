#include "host/files/total_row.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <numeric>

namespace mchmc::detail {
namespace {

constexpr double kFinestPlace = 1e-9;
constexpr std::size_t kEnoughForGrid = 200;
constexpr double kFloatRounding = 1e-6;
// A row of totals may hold a ratio, so a column that disagrees counts against it but is no veto.
constexpr double kChanceFactorOfMiss = 10;

/// The last decimal place that a number needs, such as 0.01 for 2.25, and 1 for a whole number.
double last_place(double value) {
  double scale = 1;
  while (scale * kFinestPlace < 1 &&
         std::abs(value * scale - std::round(value * scale)) > 1e-13 * std::abs(value * scale)) {
    scale *= 10;
  }
  return 1 / scale;
}

/// The numbers of one column that a total would sum up.
class Cases {
 public:
  explicit Cases(std::span<const double> cells) {
    const auto is_finite = [](double value) { return std::isfinite(value); };
    std::copy_if(cells.begin(), cells.end(), std::back_inserter(values_), is_finite);
    for (const double value : sample()) {
      place_ = std::min(place_, last_place(value));
    }
  }

  double count() const { return static_cast<double>(values_.size()); }
  double sum() const { return std::accumulate(values_.begin(), values_.end(), 0.0); }

  /// How far the sum may be from that of the numbers before they were rounded.
  double rounding_of_sum() const {
    constexpr double kShareIfWhole = 0.01;  // small counts are exact
    const double rounding = place_ * std::sqrt(count());
    return place_ < 1 ? rounding : std::min(rounding, kShareIfWhole * std::abs(sum()));
  }

  /// Whether `next` goes on in equal steps, as in a counter or a constant column.
  bool are_continued_by(double next) const {
    const double step = next - values_.back();
    const auto differs = [&](double before, double after) {
      return std::abs(after - before - step) > kFloatRounding * std::abs(step);
    };
    return std::adjacent_find(values_.begin(), values_.end(), differs) == values_.end();
  }

  /// That one more case would land where `next` has, to within `miss`.
  double chance_of(double next, double miss) const {
    if (are_continued_by(next) || std::count(values_.begin(), values_.end(), next) > 0) {
      return 1;
    }
    const auto [least, most] = std::minmax_element(values_.begin(), values_.end());
    const double grid = grid_with(next);
    const double window = std::max(grid, 2 * miss);
    const double range = *most - *least + grid;
    const double beyond = std::max(*least - next, next - *most);
    if (beyond < 0) {
      return std::min(1.0, 2 * window / range);  // cases crowd the middle of their range
    }
    // One case in n + 1 is the largest, and the tail beyond the others is taken to be heavy.
    const double tail = std::pow(range / (range + beyond), 2) / (count() + 1);
    return std::min(1.0, window / (range + beyond)) * tail;
  }

 private:
  std::span<const double> sample() const {
    return std::span(values_).first(std::min(values_.size(), kEnoughForGrid));
  }

  /// The largest step of which all are multiples, so that 10, 20, 30 count as 1, 2, 3 do.
  double grid_with(double next) const {
    const double place = std::min(place_, last_place(next));
    const auto in_places = [&](double value) -> std::int64_t {
      return std::abs(value / place) < 0x1p53 ? std::llround(value / place) : 1;
    };
    std::int64_t divisor = in_places(next);
    for (const double value : sample()) {
      divisor = std::gcd(divisor, in_places(value));
    }
    return place * static_cast<double>(std::max<std::int64_t>(divisor, 1));
  }

  std::vector<double> values_;
  double place_ = 1;
};

void weigh_column(const Cases& cases, double total, TotalEvidence& evidence) {
  const double printing = last_place(total) / 2 + kFloatRounding * std::abs(total);
  const double miss_of_sum = std::abs(total - cases.sum());
  const double miss_of_mean = std::abs(total - cases.sum() / cases.count());
  if (miss_of_sum <= printing + cases.rounding_of_sum()) {
    ++evidence.sums;
    evidence.chance *= cases.chance_of(total, miss_of_sum);
  } else if (miss_of_mean <= printing + cases.rounding_of_sum() / cases.count()) {
    ++evidence.means;
    evidence.chance *= cases.chance_of(total, miss_of_mean);
  } else if (!cases.are_continued_by(total)) {
    ++evidence.misses;
    evidence.chance *= kChanceFactorOfMiss;
  }
}

}  // namespace

TotalEvidence weigh_as_total(const std::vector<std::span<const double>>& columns, std::size_t row,
                             std::size_t first, std::size_t end) {
  TotalEvidence evidence;
  for (const std::span<const double> column : columns) {
    const Cases cases(column.subspan(first, end - first));
    if (cases.count() >= 2 && std::isfinite(column[row])) {
      weigh_column(cases, column[row], evidence);
    }
  }
  return evidence;
}

}  // namespace mchmc::detail
