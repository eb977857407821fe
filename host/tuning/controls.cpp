#include "host/tuning/controls.hpp"

#include <algorithm>

#include "host/diagnostics/step_errors.hpp"

namespace mchmc::detail {

void limit_length(Tuner& tuner) {
  const Dynamics& dynamics = tuner.dynamics();
  if (dynamics.is_adjusted()) {
    tuner.set_length(
        std::min(dynamics.decoherence_length, kMostStepsPerLength * dynamics.step_size));
  }
}

void StepSizeControl::correct(Tuner& tuner, const Tallies& tallies, double gain) {
  const Dynamics& dynamics = tuner.dynamics();
  const int order = dynamics.integrator.order;
  const double accuracy = tuner.request.accuracy;
  const double before = dynamics.step_size;
  moves_ += tallies.moves();
  if (dynamics.is_adjusted()) {
    record_.add(tallies);
    const double factor = std::fmin(std::pow(factor_for_rejections(tallies, order), gain),
                                    record_.largest_factor(accuracy));
    // A step is no longer than its trajectory.
    tuner.set_step_size(std::min(before * factor, dynamics.decoherence_length));
    record_.note_step_change(dynamics.step_size / before);
    limit_length(tuner);
    return;
  }
  const double wanted = tuner.ensemble.dimension() * energy_variance_for_bias(accuracy) +
                        kRoundingVariancesAllowed * square(rounding_error(tuner.ensemble));
  tuner.set_step_size(before * std::pow(factor_for_energy_variance(tallies, order, wanted), gain));
}

bool StepSizeControl::has_seen_enough_moves(const TuningRequest& request) const {
  return request.step_size || can_show_divergences(moves_, request.accuracy);
}

void StepSizeControl::archive(Archive& archive) {
  archive("moves", moves_);
  archive("record", record_);
}

void correct_length(Tuner& tuner, const Estimates& estimates, const Tallies& window) {
  const Dynamics& dynamics = tuner.dynamics();
  const double moves = slowest_time(window.moves() / estimates.ess_of_mean, estimates.batch_count);
  const double before = dynamics.decoherence_length;
  tuner.set_length(before * factor_for_length(dynamics, moves, window));
  if (dynamics.is_adjusted()) {
    // A trajectory does not shrink to less than one step.
    tuner.set_length(std::max(dynamics.decoherence_length, std::min(before, dynamics.step_size)));
  }
  limit_length(tuner);
}

}  // namespace mchmc::detail
