#pragma once

// Where Stan gives a variate the density 0, and the kit would refuse it. The kit's formula gets a
// harmless variate there, so that it still tests the other arguments.

#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {

/// For y ≤ 0.
Value walled_inv_gamma(const Value& y, const Value& shape, const Value& scale);
/// For y < 0.
Value walled_weibull(const Value& y, const Value& shape, const Value& scale);
/// For y = 0.
Value walled_lognormal(const Value& y, const Value& log_mean, const Value& log_sd);
/// For y < 0, and for more than the trials.
Value walled_beta_binomial(const Value& y, const Value& trials, const Value& a, const Value& b);

}  // namespace mchmc::detail::stan::distributions
