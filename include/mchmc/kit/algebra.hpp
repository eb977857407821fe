#pragma once

#include <mchmc/kit/value.hpp>

namespace mchmc {

/// L⁻¹·right, for a vector or a matrix. It reads the lower triangle of L alone.
template <class = void>
Value mdivide_left_tri_low(const Argument& lower, const Argument& right);
/// left·L⁻¹, for a vector that stands for a row, or a matrix.
template <class = void>
Value mdivide_right_tri_low(const Argument& left, const Argument& lower);

/// Of any square matrix.
template <class = void>
Value inverse(const Argument& matrix);
template <class = void>
Value determinant(const Argument& matrix);
/// ln |det|
template <class = void>
Value log_determinant(const Argument& matrix);

}  // namespace mchmc
