#include "host/tuning/climb.hpp"

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMostClimbingSteps = 500;
constexpr int kStepsOfAStall = 5;
constexpr int kStepsOfWaiting = 40;
/// A chain that ends so many bands below the top restarts from another.
constexpr double kBandsOfAStraggler = 10;

}  // namespace

bool Climb::proceed(Tuner& tuner, std::int64_t last_step) {
  Ensemble& ensemble = tuner.ensemble;
  const bool may_go_on = ensemble.steps() < last_step && tops_.size() < kMostClimbingSteps &&
                         waited_ < kStepsOfWaiting;
  if (may_go_on && !step(tuner)) {
    return true;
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
  const double top = tops_.emplace_back(quantile(log_densities, 0.9));
  if (tops_.size() <= kStepsOfAStall || top - tops_.end()[-1 - kStepsOfAStall] >= band / 4) {
    return false;
  }
  // The peak can be far from the mass, so leaders that have stalled wait for the others.
  ceiling_ = top - band / 2;
  ++waited_;
  return top - quantile(log_densities, 0.1) < band;
}

void Climb::archive(Archive& archive) {
  archive("tops", tops_);
  archive("ceiling", ceiling_);
  archive("waited", waited_);
}

}  // namespace mchmc::detail
