#include "host/tuning/controls.hpp"

#include <algorithm>

#include "host/diagnostics/step_errors.hpp"

namespace mchmc::detail {
namespace {

constexpr double kWantedRejections = 0.15;
constexpr double kMostStepsPerLength = 500;
/// Divergences are too rare to measure at each ε. They are pooled as if they grew as this power of
/// it.
constexpr double kDivergenceExponent = 6;

/// The exponents are steeper than the integrator's order, as the errors are near instability.
double factor_for_errors(Tuner& tuner, const Tallies& tallies) {
  const Dynamics& dynamics = tuner.dynamics();
  const double order = dynamics.integrator.order;
  if (tallies.share_of(kFailedMoves) > (dynamics.is_adjusted() ? 0.9 : 0.25)) {
    return 0;
  }
  if (dynamics.is_adjusted()) {
    constexpr double kPriorMoves = 4;  // on target, to steady a short leg
    const double rejections =
        tallies[kSoundMoves] - tallies[kAcceptance] + kPriorMoves * kWantedRejections;
    return std::pow(kWantedRejections * (tallies[kSoundMoves] + kPriorMoves) / rejections,
                    1 / (order + 2));
  }
  const double wanted =
      tuner.ensemble.dimension() * energy_variance_for_bias(tuner.request.accuracy) +
      4 * square(rounding_error(tuner.ensemble));
  return std::pow(wanted / tallies.energy_error_variance(), 1 / (2 * order + 3));
}

}  // namespace

void limit_length(Tuner& tuner) {
  const Dynamics& dynamics = tuner.dynamics();
  if (dynamics.is_adjusted()) {
    tuner.set_length(
        std::min(dynamics.decoherence_length, kMostStepsPerLength * dynamics.step_size));
  }
}

double steps_per_length(const Dynamics& dynamics) {
  return std::clamp(dynamics.decoherence_length / dynamics.step_size, 1.0, kMostStepsPerLength);
}

void StepSizeControl::correct(Tuner& tuner, const Tallies& tallies, double gain) {
  const Dynamics& dynamics = tuner.dynamics();
  const double before = dynamics.step_size;
  double factor = std::pow(std::clamp(factor_for_errors(tuner, tallies), 0.6, 1.5), gain);
  moves_ += tallies.moves();
  if (dynamics.is_adjusted()) {
    divergences_ += tallies[kDivergentMoves];
    exposure_ += tallies[kSoundMoves];
    const double allowed = tolerated_divergence(tuner.request.accuracy) * exposure_;
    const double for_divergences = std::pow(allowed / divergences_, 1 / kDivergenceExponent);
    factor = std::fmin(factor, std::max(for_divergences, 0.6));
    factor = std::min(factor, dynamics.decoherence_length / before);
  }
  tuner.set_step_size(before * factor);
  exposure_ /= std::pow(dynamics.step_size / before, kDivergenceExponent);
  limit_length(tuner);
}

void StepSizeControl::fade(double share) {
  divergences_ *= share;
  exposure_ *= share;
}

bool StepSizeControl::has_seen_enough_moves(const TuningRequest& request) const {
  return request.step_size || moves_ * tolerated_divergence(request.accuracy) >= 1;
}

void StepSizeControl::archive(Archive& archive) {
  archive("moves", moves_);
  archive("divergences", divergences_);
  archive("exposure", exposure_);
}

double correct_length(Tuner& tuner, const Estimates& estimates, const Tallies& window) {
  const Dynamics& dynamics = tuner.dynamics();
  const Eigen::ArrayXd times = window.moves() / estimates.ess_of_mean;
  const double moves = quantile({times.begin(), times.end()}, 0.75);
  const double before = dynamics.decoherence_length;
  double factor = 1;
  if (!dynamics.is_adjusted()) {
    factor = std::sqrt(0.5 * moves * dynamics.step_size / before);
  } else if (window.share_of(kFailedMoves) > 0.25) {
    factor = 0.7;  // a trajectory that meets a wall is lost, whatever ε is
  } else {
    // Rejections lengthen the time too, and a longer L is no cure for them.
    const double accepted_moves = (moves + 1) * window.share_of(kAcceptance) - 1;
    // Some values mix no faster however long L is, so long trajectories are asked for less.
    const double wanted = 1.5 + steps_per_length(dynamics) / 50;
    factor = std::pow(std::max(accepted_moves, 0.1) / wanted, 0.4);
    if (window.share_of(kFailedMoves) > 0.15 || window.share_of(kAcceptance) < 0.3) {
      factor = std::min(factor, 1.0);
    }
  }
  tuner.set_length(before * std::clamp(factor, 0.5, 2.0));
  if (dynamics.is_adjusted()) {
    tuner.set_length(std::max(dynamics.decoherence_length, std::min(before, dynamics.step_size)));
  }
  limit_length(tuner);
  return dynamics.decoherence_length / before;
}

}  // namespace mchmc::detail
