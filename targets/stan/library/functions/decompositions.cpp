#include "targets/stan/library/functions/decompositions.hpp"

#include <fmt/format.h>
#include <Eigen/LU>
#include <Eigen/QR>
#include <Eigen/SVD>

#include <algorithm>

#include "targets/kit/algebra.hpp"
#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

using Dense = Eigen::MatrixXd;

Dense dense_of(const Value& matrix) {
  Dense dense(matrix.rows(), matrix.columns());
  const int width = matrix.columns();
  const int size = matrix.size();
  for (int i = 0; i < size; ++i) {
    dense(i / width, i % width) = constant_at(view_of(matrix), i);
  }
  return dense;
}

Quantity quantity_of(const Dense& dense) {
  const auto width = static_cast<int>(dense.cols());
  return tabulated({static_cast<int>(dense.rows()), width},
                   [&](int i) { return dense(i / width, i % width); });
}

Dense known_matrix(const Call& call) {
  known_numbers(call, 0, "the matrix");
  return dense_of(call[0]);
}

/// Q and R, where R has no negative number on its diagonal.
template <bool IsThin>
Quantity qr_factors(const Call& call) {
  const Dense matrix = known_matrix(call);
  const int rows = call.shape(0)[0];
  const int least = std::ranges::min(call.shape(0));
  const int inner = IsThin ? least : rows;
  size_of({rows, inner});  // A tall matrix's whole Q may be too large.
  Dense orthogonal = Dense::Identity(rows, inner);
  Dense triangle = Dense::Zero(inner, matrix.cols());
  if (least > 0) {
    const Eigen::HouseholderQR<Dense> reflections(matrix);
    orthogonal.applyOnTheLeft(reflections.householderQ());
    triangle = reflections.matrixQR().topRows(inner).triangularView<Eigen::Upper>();
  }
  for (int k = 0; k < least; ++k) {
    if (triangle(k, k) < 0) {
      triangle.row(k).tail(triangle.cols() - k) *= -1;
      orthogonal.col(k) *= -1;
    }
  }
  return Quantity::tuple({quantity_of(orthogonal), quantity_of(triangle)});
}

/// The thin R above rows of zeros, so that no square Q is needed.
Quantity full_triangle(const Call& call) {
  const Value thin = qr_factors<true>(call).parts()[1].value();
  const Quantity zeros = Quantity::filled(0, {call.arguments[0].size() - thin.size()});
  return reshaped(concatenate({thin, zeros.value()}), call.shape(0));
}

Eigen::JacobiSVD<Dense> thin_svd(const Dense& matrix) {
  if (!matrix.allFinite()) {
    throw InputError("the matrix must be finite");
  }
  return Eigen::JacobiSVD<Dense>(matrix, Eigen::ComputeThinU | Eigen::ComputeThinV);
}

/// U, the singular values and V.
Quantity svd_factors(const Call& call) {
  const Dense matrix = known_matrix(call);
  const int least = std::ranges::min(call.shape(0));
  if (least == 0) {
    return Quantity::tuple({Quantity::filled(0, {call.shape(0)[0], 0}), Quantity::filled(0, {0}),
                            Quantity::filled(0, {call.shape(0)[1], 0})});
  }
  const Eigen::JacobiSVD<Dense> svd = thin_svd(matrix);
  const Quantity values = tabulated({least}, [&](int k) { return svd.singularValues()[k]; });
  return Quantity::tuple({quantity_of(svd.matrixU()), values, quantity_of(svd.matrixV())});
}

/// The vectors and the values. Known numbers take the kit's way too, so that a draw's output has
/// the signs that its density had.
Quantity symmetric_eigen_factors(const Call& call) {
  require_symmetry(call, 0);
  const SymmetricEigen factors = symmetric_eigen(call[0]);
  return Quantity::tuple({factors.vectors, factors.values});
}

}  // namespace

Value solved_by_elimination(const Value& matrix, const Value& right) {
  return quantity_of(dense_of(matrix).partialPivLu().solve(dense_of(right))).value();
}

double determinant_by_elimination(const Value& matrix) {
  return dense_of(matrix).partialPivLu().determinant();
}

Value pseudoinverse_of_known(const Value& matrix) {
  const Eigen::JacobiSVD<Dense> svd = thin_svd(dense_of(matrix));
  Dense scaled = svd.matrixV();
  for (Eigen::Index k = 0; k < scaled.cols(); ++k) {
    scaled.col(k) *= k < svd.rank() ? 1 / svd.singularValues()[k] : 0;
  }
  return matmul(quantity_of(scaled).value(), transpose(quantity_of(svd.matrixU()).value()));
}

void add_decompositions(Library& library) {
  library.add("eigendecompose_sym", {"{matrix vector}(matrix)", symmetric_eigen_factors});
  library.add("eigenvectors_sym", {"matrix(matrix)", part_of_result(0, symmetric_eigen_factors)});
  library.add("eigenvalues_sym", {"vector(matrix)", part_of_result(1, symmetric_eigen_factors)});
  library.add("qr", {"{matrix matrix}(matrix)", qr_factors<false>});
  library.add("qr_Q", {"matrix(matrix)", part_of_result(0, qr_factors<false>)});
  library.add("qr_R", {"matrix(matrix)", full_triangle});
  library.add("qr_thin", {"{matrix matrix}(matrix)", qr_factors<true>});
  library.add("qr_thin_Q", {"matrix(matrix)", part_of_result(0, qr_factors<true>)});
  library.add("qr_thin_R", {"matrix(matrix)", part_of_result(1, qr_factors<true>)});
  library.add("svd", {"{matrix vector matrix}(matrix)", svd_factors});
  library.add("svd_U", {"matrix(matrix)", part_of_result(0, svd_factors)});
  library.add("singular_values", {"vector(matrix)", part_of_result(1, svd_factors)});
  library.add("svd_V", {"matrix(matrix)", part_of_result(2, svd_factors)});
}

}  // namespace mchmc::detail::stan::functions
