#include "host/diagnostics/stall.hpp"

namespace mchmc::detail {
namespace {

/// Over this many times the distance, diffusing chains would gain as many times the coverage.
/// Chains that gain less than kLeastGain have stalled.
constexpr double kDistanceRatio = 4;
constexpr double kLeastGain = 1.25;

/// Shorter runs are cheap, and too much changes between them to show a stall.
constexpr double kLeastSteps = 600;
/// A few stragglers, or a part that is only somewhat slow, can also hold R-hat level for a while.
/// So unless many chains are far apart, the stall must last longer.
constexpr double kLeastStepsInDoubt = 8 * kLeastSteps;
constexpr double kDistanceRatioInDoubt = 16;
constexpr double kRhatOfChainsFarApart = 1.5;
constexpr double kKurtosisOfFewStragglers = 10;

/// The value by which a stall is judged.
struct SlowestValue {
  Eigen::Index index;
  double rhat;
  bool is_clear;  // whether many chains are far apart in it
};

/// Takes the largest R-hat of a value in which many chains are far apart, or else the largest of
/// all.
SlowestValue slowest_value_of(const Estimates& estimates) {
  const Eigen::ArrayXd rhats = estimates.rhat.isNaN().select(0, estimates.rhat);
  Eigen::Index index = 0;
  const double clearest =
      (estimates.kurtosis > kKurtosisOfFewStragglers).select(0, rhats).maxCoeff(&index);
  if (clearest > kRhatOfChainsFarApart) {
    return {index, clearest, true};
  }
  const double rhat = rhats.maxCoeff(&index);
  return {index, rhat, false};
}

}  // namespace

bool are_chains_far_apart(const Estimates& estimates) {
  return largest(estimates.rhat) > kRhatOfChainsFarApart;
}

void StallDetector::record(const Estimates& estimates, double steps_per_batch, double step_size) {
  const double rhat = slowest_value_of(estimates).rhat;
  distances_.push_back(steps_per_batch * step_size);
  coverages_.push_back(1 / (rhat * rhat - 1));
  variances_.push_back(estimates.moments.variance);
}

bool StallDetector::is_stalled(const Estimates& estimates, double steps_per_batch) const {
  const SlowestValue slowest = slowest_value_of(estimates);
  const double least_steps = slowest.is_clear ? kLeastSteps : kLeastStepsInDoubt;
  if (steps_per_batch < least_steps) {
    return false;
  }
  const double ratio = slowest.is_clear ? kDistanceRatio : kDistanceRatioInDoubt;
  for (std::ptrdiff_t earlier = std::ssize(distances_) - 1; earlier >= 0; --earlier) {
    if (ratio * distances_[earlier] <= distances_.back()) {
      // Chains that still spread out from their starts gain no coverage, and yet are not trapped.
      const bool spreads =
          variances_.back()[slowest.index] > kLeastGain * variances_[earlier][slowest.index];
      return coverages_.back() < kLeastGain * coverages_[earlier] && !spreads;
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
