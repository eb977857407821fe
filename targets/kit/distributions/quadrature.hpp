#pragma once

#include <functional>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

/// An integrand may be cut off where its logarithm has fallen by this much.
inline constexpr double kNegligibleFall = 36;

/// The mean of a smooth function over [0, 1], by Gauss and Legendre's rule. It is plain arithmetic
/// on Values, so it has its derivatives, and costs a model nothing unless it is used.
Value mean_over_unit_interval(int points, const std::function<Value(double)>& integrand);

}  // namespace mchmc::detail
