// The functions of arrays.hpp that work on diagonals, or build covariances.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc {

using namespace detail;

namespace {

void require_vector_of(int size, const Value& vector, const Value& matrix,
                       std::string_view function) {
  if (vector.shape() != std::vector{size}) {
    throw InputError(fmt::format("{} needs a vector of {} to go with {}, not {}", function, size,
                                 describe(matrix), describe(vector)));
  }
}

/// Zeros, but for a scalar or a vector along the diagonal.
Value on_diagonal(const Value& entries, int rows, int columns) {
  const int step = entries.shape().empty() ? 0 : 1;
  return rearranged(concatenate({0, entries}), {rows, columns}, [&](int i) {
    const int row = i / columns;
    return row == i % columns ? 1 + row * step : 0;
  });
}

/// A row for each point.
Value as_points(const Value& x) {
  require_rows(x, "gp_exp_quad_cov()");
  return x.shape().size() == 1 ? reshaped(x, {x.size(), 1}) : x;
}

}  // namespace

template <class>
Value diagonal(const Argument& matrix) {
  require_axes(matrix, 2, "diagonal()");
  const int step = matrix.columns() + 1;
  return rearranged(matrix, {std::min(matrix.rows(), matrix.columns())},
                    [&](int i) { return i * step; });
}

template <class>
Value diag_matrix(const Argument& vector) {
  require_axes(vector, 1, "diag_matrix()");
  return on_diagonal(vector, vector.size(), vector.size());
}

template <class>
Value add_diag(const Argument& matrix, const Argument& added) {
  require_axes(matrix, 2, "add_diag()");
  if (!added.shape().empty()) {
    require_vector_of(std::min(matrix.rows(), matrix.columns()), added, matrix, "add_diag()");
  }
  return matrix + on_diagonal(added, matrix.rows(), matrix.columns());
}

template <class>
Value diag_pre_multiply(const Argument& vector, const Argument& matrix) {
  require_axes(matrix, 2, "diag_pre_multiply()");
  require_vector_of(matrix.rows(), vector, matrix, "diag_pre_multiply()");
  return along_each_row(vector, matrix.shape()) * matrix;
}

template <class>
Value diag_post_multiply(const Argument& matrix, const Argument& vector) {
  require_axes(matrix, 2, "diag_post_multiply()");
  require_vector_of(matrix.columns(), vector, matrix, "diag_post_multiply()");
  return matrix * in_each_row(vector, matrix.shape());
}

// The scales are multiplied first, so that a symmetric matrix stays exactly so.
template <class>
Value quad_form_diag(const Argument& matrix, const Argument& vector) {
  require_square(matrix, "quad_form_diag()");
  require_vector_of(matrix.rows(), vector, matrix, "quad_form_diag()");
  return matrix * (along_each_row(vector, matrix.shape()) * in_each_row(vector, matrix.shape()));
}

template <class>
Value multiply_lower_tri_self_transpose(const Argument& lower) {
  require_axes(lower, 2, "multiply_lower_tri_self_transpose()");
  size_of({lower.rows(), lower.rows()});  // A tall factor's product may be too large.
  const Value triangle = lower_triangle(lower);
  return matmul(triangle, transpose(triangle));
}

template <class>
Value gp_exp_quad_cov(const Argument& x1, const Argument& x2, const Argument& sigma,
                      const Argument& length_scale) {
  const Value left = as_points(x1);
  const Value right = as_points(x2);
  const int dimensions = left.columns();
  if (dimensions == 0 || right.columns() != dimensions) {
    throw InputError(fmt::format("gp_exp_quad_cov() finds no distances between {} and {}",
                                 describe(x1), describe(x2)));
  }
  require_axes(sigma, 0, "gp_exp_quad_cov(), as sigma,");
  const bool has_one_scale = length_scale.shape().empty();
  if (!has_one_scale) {
    require_vector_of(dimensions, length_scale, x1, "gp_exp_quad_cov()");
  }
  // Both are squared, so a wrong sign would else go unnoticed.
  const Value rejection = unless_positive(sigma, "gp_exp_quad_cov: sigma") +
                          unless_positive(length_scale, "gp_exp_quad_cov: the length scale");
  const Value variance = select(rejection >= 0, square(sigma), NAN);
  const Value weights = -0.5 / square(length_scale);

  const Value exponent =
      detail::squared_distances(left, right, has_one_scale ? std::nullopt : std::optional(weights));
  return variance * exp(has_one_scale ? exponent * weights : exponent);
}

template <class>
Value gp_exp_quad_cov(const Argument& x, const Argument& sigma, const Argument& length_scale) {
  return gp_exp_quad_cov(x, x, sigma, length_scale);
}

template Value diagonal<>(const Argument&);
template Value diag_matrix<>(const Argument&);
template Value add_diag<>(const Argument&, const Argument&);
template Value diag_pre_multiply<>(const Argument&, const Argument&);
template Value diag_post_multiply<>(const Argument&, const Argument&);
template Value quad_form_diag<>(const Argument&, const Argument&);
template Value multiply_lower_tri_self_transpose<>(const Argument&);
template Value gp_exp_quad_cov<>(const Argument&, const Argument&, const Argument&,
                                 const Argument&);
template Value gp_exp_quad_cov<>(const Argument&, const Argument&, const Argument&);

}  // namespace mchmc
