#pragma once

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

enum class Triangle { kLower, kTransposed };

/// Solves L·x = b or Lᵀ·x = b, for a vector b or for each row b of a matrix.
Value solve_rows(const Value& lower, Triangle triangle, const Value& rows);

}  // namespace mchmc::detail
