#include "targets/kit/algebra.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/kit/algebra.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/arrays/rows.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// A product of so few terms is written out, so that it can be part of a scan or of a row.
constexpr std::int64_t kMostTermsWrittenOut = 256;

int order_of(const Value& matrix, std::string_view function) {
  require_axes(matrix, 2, function);
  detail::require_square(matrix, function);
  return matrix.rows();
}

Value matrix_operation(MatrixOperation operation, MatrixSizes sizes, std::vector<View> inputs,
                       std::vector<int> shape) {
  const int size = size_of(shape);
  return value_of({Node::Kind::kMatrix,
                   size,
                   std::move(inputs),
                   static_cast<int>(operation),
                   {{sizes.rows, sizes.inner, sizes.columns}}},
                  std::move(shape));
}

/// a·bᵀ, for flat arrays.
Value product_of_rows(const Value& a, const Value& b, MatrixSizes sizes, std::vector<int> shape) {
  const int size = size_of(shape);
  if (std::int64_t{size} * sizes.inner > kMostTermsWrittenOut) {
    return matrix_operation(MatrixOperation::kAddProduct, sizes, {view_of(a), view_of(b)},
                            std::move(shape));
  }
  std::vector<int> of_a;
  std::vector<int> of_b;
  std::vector<int> totals;
  for (int entry = 0; entry < size; ++entry) {
    for (int k = 0; k < sizes.inner; ++k) {
      of_a.push_back(entry / sizes.columns * sizes.inner + k);
      of_b.push_back(entry % sizes.columns * sizes.inner + k);
      totals.push_back(entry);
    }
  }
  const int count = size * sizes.inner;
  const View terms = primitive_view<primitive::AbsorbingMultiply>(
      count, gather(view_of(a), std::move(of_a)), gather(view_of(b), std::move(of_b)));
  return value_of({Node::Kind::kSum, size, {terms}, count, {std::move(totals)}}, std::move(shape));
}

/// The inverse, room, ln |det| and the sign, as MatrixOperation::kInvert leaves them.
Value inverted(const Value& matrix, std::string_view function) {
  const int order = order_of(matrix, function);
  if (order == 0) {
    return std::vector{0.0, 1.0};
  }
  return matrix_operation(MatrixOperation::kInvert, {order, order, order}, {view_of(matrix)},
                          {size_of({2, order, order}) + 2});
}

}  // namespace

Value matmul(const Value& matrix, const Value& right) {
  require_axes(matrix, 2, "matmul()");
  if (right.shape().empty() || right.shape().size() > 2 || right.shape()[0] != matrix.columns()) {
    throw InputError(
        fmt::format("matmul() cannot multiply {} by {}", describe(matrix), describe(right)));
  }
  const int rows = matrix.rows();
  const int inner = matrix.columns();
  const bool is_data = is_constant(view_of(matrix)) && inner > 0;
  if (right.shape().size() == 1 && is_data) {
    return ValueAccess::make(product_view(view_of(matrix), view_of(right), rows, inner), {rows});
  }
  if (right.shape().size() == 1) {
    // The vector is the row, so that a loop over vectors rolls up into one product.
    return product_of_rows(right, matrix, {1, inner, rows}, {rows});
  }
  const std::vector<int> shape = {rows, right.columns()};
  if (!is_data || rows < right.columns() || size_of(shape) == 0) {
    return product_of_rows(matrix, transpose(right), {rows, inner, right.columns()}, shape);
  }
  std::vector<Value> columns;
  columns.reserve(right.columns());
  for (int column = 0; column < right.columns(); ++column) {
    columns.push_back(matmul(matrix, right.column(column)));
  }
  return transpose(stack(columns));
}

Value transpose(const Value& matrix) {
  require_axes(matrix, 2, "transpose()");
  return detail::with_last_axes_swapped(matrix);
}

Value cholesky(const Value& matrix) {
  const int order = order_of(matrix, "cholesky()");
  Value factor = matrix_operation(MatrixOperation::kCholesky, {order, order, order},
                                  {view_of(matrix)}, matrix.shape());
  for (int j = 0; is_constant(view_of(factor)) && j < order; ++j) {
    if (!(factor(j, j).number() > 0)) {
      throw InputError(describe(matrix) + " is not positive definite");
    }
  }
  return factor;
}

Value detail::solve_rows(const Value& lower, Triangle triangle, const Value& rows) {
  const int order = order_of(lower, "a triangular solve");
  if (rows.shape().empty() || rows.shape().size() > 2 || rows.shape().back() != order) {
    throw InputError(
        fmt::format("a triangular solve with {} cannot take {}", describe(lower), describe(rows)));
  }
  const int count = rows.shape().size() == 1 ? 1 : rows.rows();
  return matrix_operation(
      triangle == Triangle::kLower ? MatrixOperation::kSolve : MatrixOperation::kSolveTransposed,
      {count, order, order}, {view_of(rows), view_of(lower)}, rows.shape());
}

SymmetricEigen detail::symmetric_eigen(const Value& matrix) {
  const int order = order_of(matrix, "an eigendecomposition");
  if (order == 0) {
    return {std::vector<double>(), matrix};
  }
  const Value rows = matrix_operation(MatrixOperation::kEigen, {order, order, order},
                                      {view_of(matrix)}, {2 * order + 1, order});
  return {rows[order], transpose(rows.head(order))};
}

template <class>
Value mdivide_left_tri_low(const Argument& lower, const Argument& right) {
  if (right.shape().size() != 2) {
    return solve_rows(lower, Triangle::kLower, right);
  }
  if (right.rows() != order_of(lower, "mdivide_left_tri_low()")) {
    throw InputError(fmt::format("mdivide_left_tri_low() cannot divide {} by {}", describe(right),
                                 describe(lower)));
  }
  return transpose(solve_rows(lower, Triangle::kLower, transpose(right)));
}

template <class>
Value mdivide_right_tri_low(const Argument& left, const Argument& lower) {
  return solve_rows(lower, Triangle::kTransposed, left);
}

template <class>
Value inverse(const Argument& matrix) {
  return reshaped(inverted(matrix, "inverse()").head(matrix.size()), matrix.shape());
}

template <class>
Value determinant(const Argument& matrix) {
  const Value log_and_sign = inverted(matrix, "determinant()").tail(2);
  return exp(log_and_sign[0]) * log_and_sign[1];
}

template <class>
Value log_determinant(const Argument& matrix) {
  return inverted(matrix, "log_determinant()").tail(2)[0];
}

template Value mdivide_left_tri_low<>(const Argument&, const Argument&);
template Value mdivide_right_tri_low<>(const Argument&, const Argument&);
template Value inverse<>(const Argument&);
template Value determinant<>(const Argument&);
template Value log_determinant<>(const Argument&);

}  // namespace mchmc
