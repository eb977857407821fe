#include "host/tuning/rules/length.hpp"

#include <algorithm>

#include "host/diagnostics/estimates.hpp"

namespace mchmc::detail {
namespace {

/// The slowest time is at least this quantile of all, which is less noisy.
constexpr double kTypicalTimeQuantile = 0.75;
/// An unadjusted sampler aims for this share of the distance between effective samples.
constexpr double kLengthPerSampleDistance = 0.5;
/// Mams aims for so many accepted trajectories an effective sample: the benchmark's gradients are
/// level from there to 2.7. Some values mix no faster however long L is, so it allows one more for
/// every so many steps of a trajectory.
constexpr double kWantedMovesPerSample = 1.5;
constexpr int kStepsPerExtraMove = 100;
constexpr double kLeastAcceptedMoves = 0.1;
/// L changes by this power of the ratio between the measured trajectories and the wanted ones. In a
/// random walk, ½ would be exact.
constexpr double kLengthGain = 0.4;
/// A trajectory that meets a wall is lost, whatever ε is. So failures shorten L by this factor.
constexpr double kFailedShareToShorten = 0.25;
constexpr double kLengthFactorAtAWall = 0.7;
/// The limits of the factor by which one window changes L.
constexpr double kLeastLengthFactor = 0.5;
constexpr double kLargestLengthFactor = 2;

double factor_for_trajectories(const Dynamics& dynamics, double moves, const Tallies& window) {
  if (window.share_of(kFailedMoves) > kFailedShareToShorten) {
    return kLengthFactorAtAWall;
  }
  // Rejections lengthen the autocorrelation time too, and a longer L is no cure for them.
  const double accepted_moves = (moves + 1) * window.share_of(kAcceptance) - 1;
  const double wanted = kWantedMovesPerSample + steps_per_length(dynamics) / kStepsPerExtraMove;
  return std::pow(std::max(accepted_moves, kLeastAcceptedMoves) / wanted, kLengthGain);
}

}  // namespace

double steps_per_length(const Dynamics& dynamics) {
  return std::clamp(dynamics.decoherence_length / dynamics.step_size, 1.0, kMostStepsPerLength);
}

double slowest_time(const Eigen::ArrayXd& times, int batches) {
  const double typical = quantile(times, kTypicalTimeQuantile);
  // The largest of n normal variates is at most about √(2·ln n).
  const double noise = scatter_factor(batches, std::sqrt(2 * std::log(times.size())));
  return std::max(typical, largest(times) / noise);
}

double factor_for_length(const Dynamics& dynamics, double moves, const Tallies& window) {
  // The root takes L to the geometric mean of its present value and its aim.
  const double factor = dynamics.is_adjusted()
                            ? factor_for_trajectories(dynamics, moves, window)
                            : std::sqrt(kLengthPerSampleDistance * moves * dynamics.step_size /
                                        dynamics.decoherence_length);
  return std::clamp(factor, kLeastLengthFactor, kLargestLengthFactor);
}

}  // namespace mchmc::detail
