#pragma once

// Work on matrices of known numbers, with pivots. None may be empty.

#include <mchmc/kit/value.hpp>

namespace mchmc::detail::stan::functions {

/// The matrix's inverse, times a matrix.
Value solved_by_elimination(const Value& matrix, const Value& right);
double determinant_by_elimination(const Value& matrix);
/// Moore and Penrose's, of any rank.
Value pseudoinverse_of_known(const Value& matrix);

}  // namespace mchmc::detail::stan::functions
