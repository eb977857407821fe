#include "host/tuning/controls.hpp"

#include <algorithm>

#include "host/diagnostics/step_errors.hpp"

namespace mchmc::detail {
namespace {

constexpr double kMostStepsPerLength = 500;

// The control of ε.

constexpr double kWantedRejections = 0.15;
/// So many imagined moves with the wanted rejections steady the estimate from a short leg.
constexpr double kPriorMoves = 4;
/// Rejections go as ε^order and Var ΔE as ε^(2·order), each with this added to the exponent, since
/// errors grow more steeply near instability.
constexpr int kExtraRejectionExponent = 2;
constexpr int kExtraVarianceExponent = 3;
/// Above this share of failed moves, ε is cut as far as one leg may.
constexpr double kMostFailedAdjusted = 0.9;
constexpr double kMostFailedUnadjusted = 0.25;
/// The limits of the factor by which one leg changes ε.
constexpr double kLeastLegFactor = 0.6;
constexpr double kLargestLegFactor = 1.5;
/// Divergences are too rare to measure at each ε. They are pooled as if they grew as this power of
/// it.
constexpr double kDivergenceExponent = 6;
/// A count of divergences that has faded to this is forgotten.
constexpr double kForgottenDivergences = 0.1;

// The control of L.

/// L follows the value whose autocorrelation time is at this quantile.
constexpr double kTypicalTimeQuantile = 0.75;
/// An unadjusted sampler aims for this share of the distance between effective samples.
constexpr double kLengthPerSampleDistance = 0.5;
/// Mams aims for so many accepted trajectories an effective sample. Some values mix no faster
/// however long L is, so it allows one more for every so many steps of a trajectory.
constexpr double kWantedMovesPerSample = 1.5;
constexpr int kStepsPerExtraMove = 50;
constexpr double kLeastAcceptedMoves = 0.1;
/// L changes by this power of the ratio between the measured trajectories and the wanted ones.
constexpr double kLengthGain = 0.4;
/// A trajectory that meets a wall is lost, whatever ε is. So failures shorten L by this factor.
constexpr double kFailedShareToShorten = 0.25;
constexpr double kLengthFactorAtAWall = 0.7;
/// With more failures or less acceptance than these, L does not grow.
constexpr double kMostFailedToLengthen = 0.15;
constexpr double kLeastAcceptanceToLengthen = 0.3;
/// The limits of the factor by which one window changes L.
constexpr double kLeastLengthFactor = 0.5;
constexpr double kLargestLengthFactor = 2;

/// The factor for ε that would give the wanted rejections, or the wanted Var ΔE.
double factor_for_errors(Tuner& tuner, const Tallies& tallies) {
  const Dynamics& dynamics = tuner.dynamics();
  const double order = dynamics.integrator.order;
  const double most_failed = dynamics.is_adjusted() ? kMostFailedAdjusted : kMostFailedUnadjusted;
  if (tallies.share_of(kFailedMoves) > most_failed) {
    return 0;
  }
  if (dynamics.is_adjusted()) {
    const double rejections =
        tallies[kSoundMoves] - tallies[kAcceptance] + kPriorMoves * kWantedRejections;
    return std::pow(kWantedRejections * (tallies[kSoundMoves] + kPriorMoves) / rejections,
                    1 / (order + kExtraRejectionExponent));
  }
  const double wanted =
      tuner.ensemble.dimension() * energy_variance_for_bias(tuner.request.accuracy) +
      kRoundingVariancesAllowed * square(rounding_error(tuner.ensemble));
  return std::pow(wanted / tallies.energy_error_variance(),
                  1 / (2 * order + kExtraVarianceExponent));
}

/// The factor for L, where an effective sample took so many moves.
double factor_for_length(const Dynamics& dynamics, double moves, const Tallies& window) {
  if (!dynamics.is_adjusted()) {
    // The root takes L to the geometric mean of its present value and its aim.
    return std::sqrt(kLengthPerSampleDistance * moves * dynamics.step_size /
                     dynamics.decoherence_length);
  }
  if (window.share_of(kFailedMoves) > kFailedShareToShorten) {
    return kLengthFactorAtAWall;
  }
  // Rejections lengthen the autocorrelation time too, and a longer L is no cure for them.
  const double accepted_moves = (moves + 1) * window.share_of(kAcceptance) - 1;
  const double wanted = kWantedMovesPerSample + steps_per_length(dynamics) / kStepsPerExtraMove;
  const double factor =
      std::pow(std::max(accepted_moves, kLeastAcceptedMoves) / wanted, kLengthGain);
  if (window.share_of(kFailedMoves) > kMostFailedToLengthen ||
      window.share_of(kAcceptance) < kLeastAcceptanceToLengthen) {
    return std::min(factor, 1.0);
  }
  return factor;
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
  const double for_errors =
      std::clamp(factor_for_errors(tuner, tallies), kLeastLegFactor, kLargestLegFactor);
  double factor = std::pow(for_errors, gain);
  moves_ += tallies.moves();
  if (dynamics.is_adjusted()) {
    divergences_ += tallies[kDivergentMoves];
    exposure_ += tallies[kSoundMoves];
    const double allowed = tolerated_divergence(tuner.request.accuracy) * exposure_;
    const double for_divergences = std::pow(allowed / divergences_, 1 / kDivergenceExponent);
    factor = std::fmin(factor, std::max(for_divergences, kLeastLegFactor));
    // A step is no longer than its trajectory.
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

bool StepSizeControl::has_seen_divergences() const {
  return divergences_ > kForgottenDivergences;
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
  const double moves = quantile({times.begin(), times.end()}, kTypicalTimeQuantile);
  const double before = dynamics.decoherence_length;
  const double factor = factor_for_length(dynamics, moves, window);
  tuner.set_length(before * std::clamp(factor, kLeastLengthFactor, kLargestLengthFactor));
  if (dynamics.is_adjusted()) {
    // A trajectory does not shrink to less than one step.
    tuner.set_length(std::max(dynamics.decoherence_length, std::min(before, dynamics.step_size)));
  }
  limit_length(tuner);
  return dynamics.decoherence_length / before;
}

}  // namespace mchmc::detail
