#include "host/diagnostics/stall.hpp"

namespace mchmc::detail {
namespace {

/// Over this many times the distance, diffusion would gain as much, and must gain kLeastGain.
constexpr double kDistanceRatio = 4;
constexpr double kLeastGain = 1.25;

/// Shorter stretches are cheap, and too much changes between them to show a stall.
constexpr double kLeastSteps = 600;
/// A few stragglers, or a part that is only somewhat slow, can also hold R-hat level for a while.
/// So unless many chains are far apart, the stall must last longer.
constexpr double kLeastStepsInDoubt = 8 * kLeastSteps;
constexpr double kDistanceRatioInDoubt = 16;
constexpr double kRhatOfChainsFarApart = 1.5;
constexpr double kKurtosisOfFewStragglers = 10;

}  // namespace

bool StallDetector::is_stalled_at(const Estimates& estimates, double steps_per_batch,
                                  double step_size) {
  const Eigen::ArrayXd rhats = estimates.rhat.isNaN().select(0, estimates.rhat);
  Eigen::Index slowest = 0;
  const bool is_clear =
      (estimates.kurtosis > kKurtosisOfFewStragglers).select(0, rhats).maxCoeff(&slowest) >
      kRhatOfChainsFarApart;
  const double rhat = is_clear ? rhats[slowest] : rhats.maxCoeff(&slowest);
  const double distance = steps_per_batch * step_size;
  const double coverage = 1 / (rhat * rhat - 1);
  distances_.push_back(distance);
  coverages_.push_back(coverage);
  variances_.push_back(estimates.moments.variance);
  if (steps_per_batch < (is_clear ? kLeastSteps : kLeastStepsInDoubt)) {
    return false;
  }
  for (std::size_t earlier = distances_.size(); earlier-- > 0;) {
    if ((is_clear ? kDistanceRatio : kDistanceRatioInDoubt) * distances_[earlier] <= distance) {
      // While chains spread out from their starts, they gain on the whole, and not on one another.
      const bool spreads = variances_.back()[slowest] > kLeastGain * variances_[earlier][slowest];
      return coverage < kLeastGain * coverages_[earlier] && !spreads;
    }
  }
  return false;
}

void StallDetector::archive(Archive& archive) {
  archive("distances", distances_);
  archive("coverages", coverages_);
  archive("variances", variances_);
  archive.require(distances_.size() == coverages_.size() && distances_.size() == variances_.size());
}

}  // namespace mchmc::detail
