#pragma once

#include <vector>

#include <mchmc/kit/elementwise.hpp>
#include <mchmc/kit/value.hpp>

namespace mchmc {

// Entry by entry. elementwise.hpp has more.

Value abs(const Value& x);
Value square(const Value& x);
Value sqrt(const Value& x);
Value exp(const Value& x);
Value expm1(const Value& x);
Value log(const Value& x);
Value log1p(const Value& x);
/// A negative base needs an exponent that is a constant whole number.
Value pow(const Value& base, const Value& exponent);
Value tanh(const Value& x);
Value sin(const Value& x);
Value cos(const Value& x);
Value erf(const Value& x);
/// ln Γ(x), for x > 0.
Value lgamma(const Value& x);
/// 1/(1 + e⁻ˣ)
Value inv_logit(const Value& x);
/// ln(1 + eˣ)
Value log1p_exp(const Value& x);
/// ln(eᵃ + eᵇ)
Value log_sum_exp(const Value& a, const Value& b);
/// Both sides are computed. The one that is not chosen may be NaN, and does no harm.
Value select(const Condition& condition, const Value& if_true, const Value& if_false);

// Over all entries.

Value sum(const Value& x);
Value log_sum_exp(const Value& x);
Value dot(const Value& a, const Value& b);

// Vectors and matrices.

Value cumulative_sum(const Value& vector);
/// A matrix times a vector or a matrix. It is fastest where the left one is data.
Value matmul(const Value& matrix, const Value& right);
Value transpose(const Value& matrix);
/// The lower triangular L with L·Lᵀ = matrix. It reads the lower triangle alone.
Value cholesky(const Value& matrix);
/// Values of one shape, along a new first axis: scalars make a vector, and vectors a matrix's rows.
Value stack(const std::vector<Value>& parts);
/// One vector of all the parts' entries.
Value concatenate(const std::vector<Value>& parts);

/// A derivative that is written by hand: of a scalar, in each entry of `input`.
struct Derivative {
  Value input;
  Value gradient;
};

/// The scalar `value`, with these derivatives in place of the automatic ones.
Value with_gradient(const Value& value, const std::vector<Derivative>& derivatives);

}  // namespace mchmc
