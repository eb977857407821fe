#include "host/tuning/matrix_functions.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace mchmc::detail {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kPowerIterations = 20;
constexpr int kSubspaceIterations = 2;

MatrixXd orthonormalised(const MatrixXd& columns) {
  return Eigen::HouseholderQR<MatrixXd>(columns).householderQ() *
         MatrixXd::Identity(columns.rows(), columns.cols());
}

/// Power iteration, from a vector that no symmetry of a model makes special.
template <class Apply>
double dominant_eigenvalue(Eigen::Index size, Apply apply) {
  VectorXd vector = Eigen::ArrayXd::LinSpaced(size, 1, static_cast<double>(size)).square().sin();
  for (int iteration = 0; iteration < kPowerIterations; ++iteration) {
    vector = apply(vector.normalized());
  }
  return vector.norm();
}

}  // namespace

double largest_eigenvalue(const MatrixXd& a) {
  return dominant_eigenvalue(a.rows(), [&](const VectorXd& v) -> VectorXd { return a * v; });
}

double largest_eigenvalue(const MatrixXd& a, const MatrixXd& b) {
  return dominant_eigenvalue(a.rows(), [&](const VectorXd& v) -> VectorXd { return a * (b * v); });
}

// With B = C·Cᵀ, the solution is Σ = C⁻ᵀ·(Cᵀ·A·C)^½·C⁻¹.
std::optional<MatrixXd> factor_of_balance(const MatrixXd& a, const MatrixXd& b) {
  const Eigen::LLT<MatrixXd> of_b(b);
  if (of_b.info() != Eigen::Success) {
    return std::nullopt;
  }
  const MatrixXd c = of_b.matrixL();
  const Eigen::SelfAdjointEigenSolver<MatrixXd> inner(c.transpose() * (a * c));
  if (inner.info() != Eigen::Success || !(inner.eigenvalues()[0] > 0)) {
    return std::nullopt;
  }
  const VectorXd fourth_roots = inner.eigenvalues().cwiseSqrt().cwiseSqrt();
  const MatrixXd root = of_b.matrixU().solve(inner.eigenvectors()) * fourth_roots.asDiagonal();
  const Eigen::LLT<MatrixXd> of_balance(root * root.transpose());
  if (of_balance.info() != Eigen::Success) {
    return std::nullopt;
  }
  return MatrixXd(of_balance.matrixL());
}

std::optional<Spectrum> spectrum_of_balance(const MatrixXd& a, const MatrixXd& b) {
  const std::optional<MatrixXd> factor = factor_of_balance(a, b);
  if (!factor) {
    return std::nullopt;
  }
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(*factor * factor->transpose());
  if (solver.info() != Eigen::Success || !(solver.eigenvalues()[0] > 0)) {
    return std::nullopt;
  }
  return Spectrum{solver.eigenvalues(), solver.eigenvectors()};
}

// Subspace iteration, from the first of the points.
MatrixXd leading_span(const MatrixXd& points, int count) {
  MatrixXd span = orthonormalised(points.leftCols(count));
  for (int iteration = 0; iteration < kSubspaceIterations; ++iteration) {
    span = orthonormalised(points * MatrixXd(points.transpose() * span));
  }
  return span;
}

MatrixXd covariance_of(const MatrixXd& points) {
  MatrixXd lower = MatrixXd::Zero(points.rows(), points.rows());
  lower.selfadjointView<Eigen::Lower>().rankUpdate(points, 1 / static_cast<double>(points.cols()));
  return lower.selfadjointView<Eigen::Lower>();
}

MatrixXd solve_lower(const MatrixXd& lower, const MatrixXd& columns) {
  return lower.triangularView<Eigen::Lower>().solve(columns);
}

}  // namespace mchmc::detail
