#pragma once

// The bias from the step size, and rounding. All chains share these two errors, so no comparison of
// chains can show them.

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The Var ΔE/d of one step that holds an unadjusted sampler's variances to this relative bias. The
/// bound is proved for normal targets (Robnik and Seljak, arXiv 2412.08876), and is a guide beyond.
double energy_variance_for_bias(double bias);

/// The inverse of energy_variance_for_bias, up to 1.
double bias_at_energy_variance(double energy_variance_per_dimension);

/// The energy error that a step gets from rounding alone: of ln p, and of the position.
double rounding_error(Ensemble& ensemble);

/// The largest rounding_error that does no harm to a run of this accuracy.
double harmless_rounding_error(const Dynamics& dynamics, double accuracy, int dimension);

}  // namespace mchmc::detail
