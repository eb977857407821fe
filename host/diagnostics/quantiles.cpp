#include "host/diagnostics/quantiles.hpp"

#include <algorithm>
#include <numeric>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// A bin with a larger share of the weight says nothing of a quantile within it.
constexpr double kFullestUsefulBin = 0.25;

}  // namespace

double Histogram::total() const {
  return std::accumulate(counts.begin(), counts.end(), 0.0);
}

double Histogram::quantile(double share) const {
  const double wanted = share * total();
  double left = wanted;
  for (int bin = 0; bin < kBins; ++bin) {
    const auto count = static_cast<double>(counts[bin]);
    if (count > 0 && left <= count) {
      return quantile_in(bin, left, wanted);
    }
    left -= count;
  }
  return NAN;
}

/// Of the weight `wanted` that lies below the quantile, `left` is in this bin.
double Histogram::quantile_in(int bin, double left, double wanted) const {
  if (const std::optional<double> atom = atom_in(bin)) {
    return *atom;
  }
  const double whole = total();
  const auto count = static_cast<double>(counts[bin]);
  const bool is_unbounded = bin == 0 || bin == kBins - 1;
  if (is_unbounded || count > kFullestUsefulBin * whole) {
    return NAN;
  }
  // The support may end within an outermost bin, and only the examples show where.
  const bool is_outermost = left == wanted || wanted - left + count >= whole;
  if (is_outermost) {
    const double of_examples = detail::quantile(examples_in(bin), left / count);
    if (!std::isnan(of_examples)) {
      return of_examples;
    }
  }
  return value_at(bin + left / count);
}

std::optional<double> Histogram::atom_with(double share) const {
  const auto fullest = std::max_element(counts.begin(), counts.end());
  const bool is_enough = static_cast<double>(*fullest) >= share * total();
  return is_enough ? atom_in(static_cast<int>(fullest - counts.begin())) : std::nullopt;
}

std::vector<double> Histogram::examples_in(int bin) const {
  std::vector<double> inside;
  std::copy_if(examples.begin(), examples.end(), std::back_inserter(inside), [&](double value) {
    return static_cast<int>(bin_of((value - centre) / scale)) == bin;
  });
  return inside;
}

// An atom shows by recurring among the examples, or by being a whole number. A continuous value
// does neither. A bin with no example has one if it holds a whole number and its neighbours are
// empty.
std::optional<double> Histogram::atom_in(int bin) const {
  std::vector<double> inside = examples_in(bin);
  const bool is_bounded = bin > 0 && bin < kBins - 1;
  if (inside.empty()) {
    const double whole = std::ceil(value_at(bin));
    const bool stands_alone = is_bounded && counts[bin - 1] + counts[bin + 1] == 0;
    const bool is_full = static_cast<double>(counts[bin]) > kFullestUsefulBin * total();
    return stands_alone && !is_full && whole < value_at(bin + 1) ? std::optional(whole)
                                                                 : std::nullopt;
  }
  const auto middle = inside.begin() + std::ssize(inside) / 2;
  std::nth_element(inside.begin(), middle, inside.end());
  const std::ptrdiff_t equal = std::count(inside.begin(), inside.end(), *middle);
  const bool recurs = equal > 1 || (is_bounded && *middle == std::round(*middle));
  return recurs && 2 * equal > std::ssize(inside) ? std::optional(*middle) : std::nullopt;
}

}  // namespace mchmc::detail
