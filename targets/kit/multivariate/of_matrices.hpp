#pragma once

// The densities of covariance and correlation matrices, from their Cholesky factors. These test the
// scalar arguments in the name of `function`, and leave the matrices to the caller.

#include <string>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

enum class Wishart { kPlain, kInverse };

/// The two factors have one size.
Value wishart_density(Wishart kind, const Value& y_factor, const Value& degrees,
                      const Value& scale_factor, const std::string& function);

Value lkj_density(const Value& factor, const Value& shape, const std::string& function);

/// Of L·Lᵀ below its diagonal, which has each of L's diagonal entries once for every row below it.
Value log_jacobian_of_correlation_factor(const Value& factor);

}  // namespace mchmc::detail
