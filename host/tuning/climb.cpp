#include "host/tuning/climb.hpp"

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMostClimbingSteps = 500;
/// The top and the bottom of the ensemble are these quantiles of its ln p.
constexpr double kTopQuantile = 0.9;
constexpr double kBottomQuantile = 0.1;
/// The top has stalled if so many steps have raised it by less than band/divisor.
constexpr int kStepsOfAStall = 5;
constexpr int kStalledRiseDivisor = 4;
/// Chains within band/divisor of a stalled top wait for the others, for at most so many steps.
constexpr int kWaitingZoneDivisor = 2;
constexpr int kStepsOfWaiting = 40;
/// A chain that ends so many bands below the top restarts from another.
constexpr double kBandsOfAStraggler = 10;

}  // namespace

bool Climb::proceed(Tuner& tuner, std::int64_t last_step) {
  Ensemble& ensemble = tuner.ensemble;
  const bool may_go_on = ensemble.steps() < last_step && tops_.size() < kMostClimbingSteps &&
                         waited_ < kStepsOfWaiting;
  if (may_go_on) {
    const bool are_together = step(tuner);
    if (!are_together) {
      return true;
    }
  }
  ensemble.end_climb();
  if (!tops_.empty()) {
    relocate_those_below(ensemble, kLogDensity,
                         tops_.back() - kBandsOfAStraggler * log_density_band(ensemble));
  }
  return false;
}

bool Climb::step(Tuner& tuner) {
  const double band = log_density_band(tuner.ensemble);
  tuner.ensemble.climb(tops_.empty(), ceiling_);
  const std::vector<double> log_densities = sample_row(tuner.ensemble, kLogDensity);
  tuner.note_milestone(quantile(log_densities, 0.5));
  const double top = quantile(log_densities, kTopQuantile);
  tops_.push_back(top);
  if (tops_.size() <= kStepsOfAStall) {
    return false;
  }
  const double earlier_top = tops_[tops_.size() - 1 - kStepsOfAStall];
  if (top - earlier_top >= band / kStalledRiseDivisor) {
    return false;
  }
  // The peak can be far from the mass, so leaders that have stalled wait for the others.
  ceiling_ = top - band / kWaitingZoneDivisor;
  ++waited_;
  return top - quantile(log_densities, kBottomQuantile) < band;
}

void Climb::archive(Archive& archive) {
  archive("tops", tops_);
  archive("ceiling", ceiling_);
  archive("waited", waited_);
}

}  // namespace mchmc::detail
