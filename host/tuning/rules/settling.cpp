#include "host/tuning/rules/settling.hpp"

#include <algorithm>

namespace mchmc::detail {
namespace {

/// A target with narrow places tends to have slow tails too, which only longer windows fill, or
/// show up.
constexpr double kEssOfASettledBatch = 3;
constexpr double kEssOfASettledBatchWithDivergences = 6;
/// ln p still drifts if its mean moves from one window to the next by more than so many of its sds,
/// plus so many standard errors of independent points.
constexpr double kHarmlessDriftInSds = 0.1;
constexpr double kErrorsOfADrift = 3;
/// A coordinate is frozen if its sd is under so many of its last bits, over at least so many
/// points.
constexpr int kBitsOfAFrozenCoordinate = 2;
constexpr int kLeastPointsToShowFreezing = 16;

}  // namespace

double wanted_ess_per_batch(bool has_divergences) {
  return has_divergences ? kEssOfASettledBatchWithDivergences : kEssOfASettledBatch;
}

bool has_drifted(const Level& before, const Level& now) {
  const double sd = std::sqrt(std::min(before.variance, now.variance));
  const double error = std::sqrt(1 / before.count + 1 / now.count);
  return abs(now.mean - before.mean) > sd * (kHarmlessDriftInSds + kErrorsOfADrift * error);
}

bool has_a_frozen_coordinate(const PhaseSpace::Spread& positions, double points, double bit) {
  const auto is_frozen =
      (positions.variance.sqrt() < kBitsOfAFrozenCoordinate * bit * positions.mean.abs()).eval();
  return points >= kLeastPointsToShowFreezing && is_frozen.any() && !is_frozen.all();
}

}  // namespace mchmc::detail
