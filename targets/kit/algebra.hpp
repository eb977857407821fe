#pragma once

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

enum class Triangle { kLower, kTransposed };

/// Solves L·x = b or Lᵀ·x = b, for a vector b or for each row b of a matrix.
Value solve_rows(const Value& lower, Triangle triangle, const Value& rows);

struct SymmetricEigen {
  Value values;   // rising
  Value vectors;  // in the columns; in each, the first entry with a square over 1/(π·order) is > 0
};

/// Of the mean of the matrix and its transpose. Equal values leave their vectors without a
/// derivative, and the gradient then takes those for fixed within their common space.
SymmetricEigen symmetric_eigen(const Value& matrix);

}  // namespace mchmc::detail
