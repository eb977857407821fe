// Dot products, quadratic forms, traces, and products with a diagonal matrix.

#include <fmt/format.h>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// The second factor of a dot product, which is the first again if there is only one.
int second_factor(const Call& call) {
  const int last = call.count() - 1;
  require_same_shape(call, 0, last);
  return last;
}

Quantity dot_product(const Call& call) {
  return dot(call[0], call[second_factor(call)]);
}

Quantity dots_of_rows(const Call& call) {
  return rows_dot_product(as_matrix(call, 0), as_matrix(call, second_factor(call)));
}

Quantity dots_of_columns(const Call& call) {
  return row_sums(transpose(as_matrix(call, 0) * as_matrix(call, second_factor(call))));
}

Quantity tcrossprod(const Call& call) {
  return matmul(call[0], transpose(call[0]));
}

Quantity crossprod(const Call& call) {
  return matmul(transpose(call[0]), call[0]);
}

/// A·B, where the square matrix A is this argument and B the next.
Value square_times_next(const Call& call, int k) {
  require_inner_sizes(order_of_square(call, k), call.shape(k + 1)[0]);
  return matmul(call[k], call[k + 1]);
}

Quantity trace_quad_form(const Call& call) {
  return dot(call[1], square_times_next(call, 0));
}

Quantity quad_form(const Call& call) {
  if (call.shape(1).size() == 1) {
    return trace_quad_form(call);
  }
  return matmul(transpose(call[1]), square_times_next(call, 0));
}

Quantity quad_form_sym(const Call& call) {
  require_symmetry(call, 0);
  const Value form = quad_form(call).value();
  return form.shape().empty() ? form : (form + transpose(form)) / 2;
}

/// tr(D·Bᵀ·A·B) is the dot product of B·Dᵀ and A·B.
Quantity trace_gen_quad_form(const Call& call) {
  require_inner_sizes(call.shape(2)[1], order_of_square(call, 0));
  const Value right = square_times_next(call, 1);
  return dot(matmul(call[2], transpose(call[0])), right);
}

Quantity trace_dot(const Call& call) {
  require_inner_sizes(call.shape(0)[1], call.shape(1)[0]);
  require_inner_sizes(call.shape(1)[1], call.shape(0)[0]);
  return dot(call[0], transpose(call[1]));
}

Quantity trace(const Call& call) {
  return sum(diagonal(call[0]));
}

Quantity scaled_rows(const Call& call) {
  require_inner_sizes(call.shape(0)[0], call.shape(1)[0]);
  return diag_pre_multiply(call[0], call[1]);
}

Quantity scaled_columns(const Call& call) {
  require_inner_sizes(call.shape(0)[1], call.shape(1)[0]);
  return diag_post_multiply(call[0], call[1]);
}

Quantity scaled_on_both_sides(const Call& call) {
  require_inner_sizes(order_of_square(call, 0), call.shape(1)[0]);
  return quad_form_diag(call[0], call[1]);
}

Quantity with_raised_diagonal(const Call& call) {
  const int length = std::min(call.shape(0)[0], call.shape(0)[1]);
  if (!call.shape(1).empty() && call.shape(1)[0] != length) {
    throw InputError(
        fmt::format("the diagonal has {} elements, but the vector {}", length, call.shape(1)[0]));
  }
  return add_diag(call[0], call[1]);
}

Quantity triangle_times_transpose(const Call& call) {
  return multiply_lower_tri_self_transpose(call[0]);
}

}  // namespace

void add_matrix_products(Library& library) {
  library.add("dot_product",
              {"real(vector|row_vector, vector|row_vector); real(real[], real[])", dot_product});
  library.add("dot_self", {"real(vector|row_vector)", dot_product});
  library.add("rows_dot_product",
              {"vector(vector, vector); vector(row_vector, row_vector); vector(matrix, matrix)",
               dots_of_rows});
  library.add("rows_dot_self", {"vector(vector|row_vector|matrix)", dots_of_rows});
  library.add("columns_dot_product",
              {"row_vector(vector, vector); row_vector(row_vector, row_vector); "
               "row_vector(matrix, matrix)",
               dots_of_columns});
  library.add("columns_dot_self", {"row_vector(vector|row_vector|matrix)", dots_of_columns});
  library.add("tcrossprod", {"matrix(matrix)", tcrossprod});
  library.add("crossprod", {"matrix(matrix)", crossprod});
  library.add("multiply_lower_tri_self_transpose", {"matrix(matrix)", triangle_times_transpose});

  library.add("quad_form", {"matrix(matrix, matrix); real(matrix, vector)", quad_form});
  library.add("quad_form_sym", {"matrix(matrix, matrix); real(matrix, vector)", quad_form_sym});
  library.add("trace", {"real(matrix)", trace});
  library.add("trace_dot", {"real(matrix, matrix)", trace_dot});
  library.add("trace_quad_form", {"real(matrix, matrix|vector)", trace_quad_form});
  library.add("trace_gen_quad_form", {"real(matrix, matrix, matrix)", trace_gen_quad_form});

  library.add("diag_pre_multiply", {"matrix(vector|row_vector, matrix)", scaled_rows});
  library.add("diag_post_multiply", {"matrix(matrix, vector|row_vector)", scaled_columns});
  library.add("quad_form_diag", {"matrix(matrix, vector|row_vector)", scaled_on_both_sides});
  library.add("add_diag", {"matrix(matrix, real|vector|row_vector)", with_raised_diagonal});
}

}  // namespace mchmc::detail::stan::functions
