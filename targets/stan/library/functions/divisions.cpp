// Linear systems, inverses and determinants.

#include "targets/kit/algebra.hpp"
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/stan/library/functions/decompositions.hpp"
#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Below this share of its diagonal entry, the squared pivot of a Gram matrix is mostly rounding.
constexpr double kLeastPivotShare = 1e-12;

/// A square matrix with a vector or a matrix to its right.
void require_left_division(const Call& call) {
  require_inner_sizes(order_of_square(call, 0), call.shape(1)[0]);
}

void require_right_division(const Call& call) {
  require_inner_sizes(call.shape(0).back(), order_of_square(call, 1));
}

/// A vector stays as it is.
Value turned(const Value& x) {
  return x.shape().size() == 2 ? transpose(x) : x;
}

Value left_quotient(const Value& matrix, const Value& right) {
  if (right.size() == 0) {
    return right;
  }
  if (!is_constant(view_of(matrix)) || !is_constant(view_of(right))) {
    return matmul(inverse(matrix), right);
  }
  const Value columns = reshaped(right, {matrix.rows(), right.size() / matrix.rows()});
  return reshaped(solved_by_elimination(matrix, columns), right.shape());
}

Quantity divided_on_left(const Call& call) {
  require_left_division(call);
  return left_quotient(call[0], call[1]);
}

Quantity divided_on_right(const Call& call) {
  require_right_division(call);
  return turned(left_quotient(transpose(call[1]), turned(call[0])));
}

Quantity divided_on_left_by_triangle(const Call& call) {
  require_left_division(call);
  return mdivide_left_tri_low(call[0], call[1]);
}

Quantity divided_on_right_by_triangle(const Call& call) {
  require_right_division(call);
  return mdivide_right_tri_low(call[0], call[1]);
}

Value cholesky_factor_of(const Call& call, int k) {
  order_of_square(call, k);
  const Factored result = factored(call[k], "the matrix");
  call.effects.require(result.rejection >= 0, "the matrix must be symmetric and positive definite");
  return result.factor;
}

/// Solves L·Lᵀ·x = b for each row b.
Value solved_through_factor(const Value& lower, const Value& rows) {
  return solve_rows(lower, Triangle::kTransposed, solve_rows(lower, Triangle::kLower, rows));
}

Quantity divided_on_left_by_definite(const Call& call) {
  require_left_division(call);
  return turned(solved_through_factor(cholesky_factor_of(call, 0), turned(call[1])));
}

Quantity divided_on_right_by_definite(const Call& call) {
  require_right_division(call);
  return solved_through_factor(cholesky_factor_of(call, 1), call[0]);
}

/// L⁻ᵀ·L⁻¹, which is exactly symmetric.
Value inverse_through_factor(const Value& lower) {
  const Value rows = solve_rows(lower, Triangle::kLower, identity(lower.rows()));
  return matmul(rows, transpose(rows));
}

Quantity inverse_of_definite(const Call& call) {
  return inverse_through_factor(cholesky_factor_of(call, 0));
}

Quantity inverse_from_factor(const Call& call) {
  order_of_square(call, 0);
  call.effects.require(unless_lower_triangular(call[0], "the matrix") >= 0,
                       "the matrix must be lower triangular");
  return inverse_through_factor(call[0]);
}

Quantity inverse_of_square(const Call& call) {
  const int order = order_of_square(call, 0);
  return call.arguments[0].is_known() ? left_quotient(call[0], identity(order)) : inverse(call[0]);
}

/// A matrix that varies must have full rank, since the result jumps where the rank does.
Quantity generalized_inverse(const Call& call) {
  const Value matrix = call[0];
  if (matrix.size() == 0) {
    return transpose(matrix);
  }
  if (call.arguments[0].is_known()) {
    return pseudoinverse_of_known(matrix);
  }
  const bool is_tall = matrix.rows() > matrix.columns();
  const Value wide = is_tall ? transpose(matrix) : matrix;
  const Value gram = matmul(wide, transpose(wide));
  const Value lower = cholesky(gram);
  call.effects.require(square(diagonal(lower)) > kLeastPivotShare * diagonal(gram),
                       "the matrix must have full rank");
  if (matrix.rows() == matrix.columns()) {
    return inverse(matrix);
  }
  const Value of_wide = solved_through_factor(lower, transpose(wide));
  return is_tall ? transpose(of_wide) : of_wide;
}

Quantity determinant_of_square(const Call& call) {
  if (order_of_square(call, 0) > 0 && call.arguments[0].is_known()) {
    return determinant_by_elimination(call[0]);
  }
  return determinant(call[0]);
}

Quantity log_determinant_of_square(const Call& call) {
  order_of_square(call, 0);
  return log_determinant(call[0]);
}

Quantity log_determinant_of_definite(const Call& call) {
  return 2 * log_diagonal_sum(cholesky_factor_of(call, 0));
}

}  // namespace

void add_matrix_divisions(Library& library) {
  constexpr const char* kOnLeft = "$2(matrix, vector|matrix)";
  constexpr const char* kOnRight = "$1(row_vector|matrix, matrix)";
  library.add("mdivide_left", {kOnLeft, divided_on_left});
  library.add("mdivide_right", {kOnRight, divided_on_right});
  library.add("operator/", {kOnRight, divided_on_right});
  library.add("mdivide_left_tri_low", {kOnLeft, divided_on_left_by_triangle});
  library.add("mdivide_right_tri_low", {kOnRight, divided_on_right_by_triangle});
  library.add("mdivide_left_spd", {kOnLeft, divided_on_left_by_definite});
  library.add("mdivide_right_spd", {kOnRight, divided_on_right_by_definite});

  library.add("cholesky_decompose",
              {"matrix(matrix)", [](const Call& call) { return cholesky_factor_of(call, 0); }});
  library.add("inverse", {"matrix(matrix)", inverse_of_square});
  library.add("inverse_spd", {"matrix(matrix)", inverse_of_definite});
  library.add("chol2inv", {"matrix(matrix)", inverse_from_factor});
  library.add("generalized_inverse", {"matrix(matrix)", generalized_inverse});
  library.add("determinant", {"real(matrix)", determinant_of_square});
  library.add("log_determinant", {"real(matrix)", log_determinant_of_square});
  library.add("log_determinant_spd", {"real(matrix)", log_determinant_of_definite});
}

}  // namespace mchmc::detail::stan::functions
