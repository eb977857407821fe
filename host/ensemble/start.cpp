#include "host/ensemble/start.hpp"

#include <algorithm>
#include <cassert>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

constexpr Filter kFiniteDensity = {.row = kLogDensity};

constexpr int kUsualAttempts = 50;

/// Where no usual start is finite, these are tried in turn: tighter ones, ones at which positive
/// parameters are ever smaller or larger, and wider ones.
struct OtherStart {
  double shift;
  double spread;
};
constexpr OtherStart kOtherStarts[] = {{0, 0.3}, {0, 0.03}, {-2, 1},  {2, 1}, {-4, 1},
                                       {4, 1},   {0, 3},    {-8, 1},  {8, 1}, {-16, 1},
                                       {16, 1},  {0, 10},   {-32, 1}, {0, 0}};
constexpr int kRoundsOfOtherStarts = 4;

/// Draws again for the chains that are not yet finite, and returns how many then are.
int try_start(Ensemble& ensemble, const Start& start) {
  ensemble.backend().apply(start);
  ensemble.evaluate();
  return count_chains(ensemble, kFiniteDensity);
}

}  // namespace

bool start_at_random(Ensemble& ensemble) {
  int placed = 0;
  int attempt = 0;
  while (attempt < kUsualAttempts && placed < ensemble.chains()) {
    placed = try_start(ensemble, {attempt});
    ++attempt;
  }
  for (int round = 0; round < kRoundsOfOtherStarts && placed == 0; ++round) {
    for (const OtherStart& other : kOtherStarts) {
      if (placed < ensemble.chains()) {
        placed = try_start(ensemble, {attempt, other.shift, other.spread});
        ++attempt;
      }
    }
  }
  relocate_those_below(ensemble, kLogDensity, -HUGE_VAL);
  return placed > 0;
}

std::optional<int> start_at(Ensemble& ensemble, const NumberTable& positions) {
  assert(positions.columns == ensemble.target_dimension());
  ensemble.backend().apply(Start{});
  const int position = ensemble.layout().position.first;
  const int at_once = lines_at_once(ensemble.chains());
  for (int first = 0; first < positions.columns; first += at_once) {
    const int count = std::min(at_once, positions.columns - first);
    std::vector<double> values;
    values.reserve(std::int64_t{ensemble.chains()} * count);
    for (int chain = 0; chain < ensemble.chains(); ++chain) {
      const auto row =
          positions.values.begin() + std::int64_t{chain % positions.rows} * positions.columns;
      values.insert(values.end(), row + first, row + first + count);
    }
    ensemble.backend().write({position + first, count}, values);
  }
  ensemble.evaluate();
  return first_chain_not_finite(ensemble);
}

NumberTable table_of_points(const Eigen::ArrayXXd& points) {
  return {{},
          static_cast<int>(points.cols()),
          static_cast<int>(points.rows()),
          {points.data(), points.data() + points.size()}};
}

bool start_where(Ensemble& ensemble, const NumberTable& positions) {
  start_at(ensemble, positions);
  relocate_those_below(ensemble, kLogDensity, -HUGE_VAL);
  return !first_chain_not_finite(ensemble);
}

std::optional<int> first_chain_not_finite(Ensemble& ensemble) {
  if (count_chains(ensemble, kFiniteDensity) == ensemble.chains()) {
    return std::nullopt;
  }
  const std::vector<double> log_densities = ensemble.read({kLogDensity, 1}, ensemble.chains());
  return std::find_if_not(log_densities.begin(), log_densities.end(), is_finite<double>) -
         log_densities.begin();
}

void relocate_those_below(Ensemble& ensemble, int row, double least) {
  const Filter kept = {row, std::max(least, -DBL_MAX)};
  const int count = count_chains(ensemble, kept);
  if (count == 0 || count == ensemble.chains()) {
    return;
  }
  // The hosts are the kept chains that the others may join. The first chains serve as well as any,
  // so more are read only if none of those is kept.
  std::vector<int> hosts;
  for (int first = 0; hosts.empty(); first += kSampledChains) {
    const std::vector<int> chains =
        numbers_from(first, std::min(kSampledChains, ensemble.chains() - first));
    const std::vector<double> tested = ensemble.backend().read({&row, 1}, chains);
    std::copy_if(chains.begin(), chains.end(), std::back_inserter(hosts),
                 [&](int chain) { return kept.keeps(tested[chain - first]); });
  }

  const std::vector<int> rows =
      numbers_from(ensemble.layout().position.first, ensemble.dimension());
  ensemble.backend().share(Shared::kArgument, ensemble.backend().read(rows, hosts));
  ensemble.backend().apply(Relocate{row, least, static_cast<int>(hosts.size()),
                                    static_cast<std::uint64_t>(ensemble.steps())});
  ensemble.evaluate();
}

}  // namespace mchmc::detail
