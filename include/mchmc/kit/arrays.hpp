#pragma once

// Building and rearranging arrays, under Stan's and NumPy's names.

#include <vector>

#include <mchmc/kit/value.hpp>

namespace mchmc {

/// The same entries, with the last index running fastest. One length may be −1, for what is left.
template <class = void>
Value reshape(const Argument& x, const std::vector<int>& shape);
/// Entry i moves to i + shift, and those that pass the end come in at the start. Without an axis,
/// all entries move as one vector. Axis −1 is the last.
template <class = void>
Value roll(const Argument& x, Index shift);
template <class = void>
Value roll(const Argument& x, Index shift, Index axis);

template <class = void>
Value rep_vector(const Argument& scalar, Index size);
template <class = void>
Value rep_matrix(const Argument& scalar, Index rows, Index columns);
/// Each column is the vector.
template <class = void>
Value rep_matrix(const Argument& vector, Index columns);

/// Over all entries.
template <class = void>
Value mean(const Argument& x);
template <class = void>
Value dot_self(const Argument& x);

/// Of a vector, or of each row of a matrix.
template <class = void>
Value softmax(const Argument& x);
template <class = void>
Value log_softmax(const Argument& x);
template <class = void>
Value rows_dot_product(const Argument& a, const Argument& b);

template <class = void>
Value diagonal(const Argument& matrix);
template <class = void>
Value diag_matrix(const Argument& vector);
/// Adds a scalar or a vector to the diagonal.
template <class = void>
Value add_diag(const Argument& matrix, const Argument& added);
/// With D = diag_matrix(vector): D·matrix, matrix·D and D·matrix·D.
template <class = void>
Value diag_pre_multiply(const Argument& vector, const Argument& matrix);
template <class = void>
Value diag_post_multiply(const Argument& matrix, const Argument& vector);
template <class = void>
Value quad_form_diag(const Argument& matrix, const Argument& vector);
/// L·Lᵀ. It reads the lower triangle alone.
template <class = void>
Value multiply_lower_tri_self_transpose(const Argument& lower);

/// sigma²·exp(−|xᵢ − xⱼ|²/(2·length_scale²)), between the entries of a vector or the rows of a
/// matrix. Each column of that may have its own length scale.
template <class = void>
Value gp_exp_quad_cov(const Argument& x, const Argument& sigma, const Argument& length_scale);
template <class = void>
Value gp_exp_quad_cov(const Argument& x1, const Argument& x2, const Argument& sigma,
                      const Argument& length_scale);

}  // namespace mchmc
