#pragma once

// What vectors and matrices must be, as arguments of a distribution. Each function throws
// InputError for a constant that is not so. Else it gives a term of the log density, which is 0
// where the argument is so, and NaN where it is not. A `role` is such as "wishart_lpdf: the scale".

#include <string>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

Value unless_positive(const Value& value, const std::string& role);
Value unless_counts(const Value& value, const std::string& role);

/// Of a vector, or of each row of a matrix.
Value unless_simplex(const Value& shares, const std::string& role);
Value unless_increasing(const Value& points, const std::string& role);

/// Of a square matrix.
Value unless_symmetric(const Value& matrix, const std::string& role);
Value unless_unit_diagonal(const Value& matrix, const std::string& role);
Value unless_lower_triangular(const Value& matrix, const std::string& role);
Value unless_cholesky_factor(const Value& factor, const std::string& role);
Value unless_correlation_factor(const Value& factor, const std::string& role);

/// `misses` may differ from 0 by a rounding error of numbers as large as `scale`. They follow from
/// the value, whose `duty` is such as "sum to 0".
Value unless_nearly_zero(const Value& misses, const Value& scale, const Value& value,
                         const std::string& role, const char* duty);

/// A positive definite matrix, as its Cholesky factor and such a term.
struct Factored {
  Value factor;
  Value rejection;
};

Factored factored(const Value& matrix, const std::string& role);

/// Half the logarithm of the determinant of factor·factorᵀ.
Value log_diagonal_sum(const Value& factor);

}  // namespace mchmc::detail
