#pragma once

// How settling corrects the decoherence length L after a window. It follows the autocorrelation
// time of the slowest value.

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

/// Settling allows a trajectory no more.
inline constexpr double kMostStepsPerLength = 500;

/// L/ε, within the range that settling allows.
double steps_per_length(const Dynamics& dynamics);

/// The slowest of the values' autocorrelation times, each measured in so many batches. The largest
/// of many is partly noise, and is discounted for that.
double slowest_time(const Eigen::ArrayXd& times, int batches);

/// The factor for L, where an effective sample took so many moves.
double factor_for_length(const Dynamics& dynamics, double moves, const Tallies& window);

}  // namespace mchmc::detail
