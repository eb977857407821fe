#include "host/tuning/matrix_functions.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace mchmc::detail {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kPowerIterations = 20;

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
  const MatrixXd root =
      lower_inverse(c).transpose() * inner.eigenvectors() * fourth_roots.asDiagonal();
  const Eigen::LLT<MatrixXd> of_balance(root * root.transpose());
  if (of_balance.info() != Eigen::Success) {
    return std::nullopt;
  }
  return MatrixXd(of_balance.matrixL());
}

MatrixXd lower_inverse(const MatrixXd& lower) {
  return lower.triangularView<Eigen::Lower>().solve(MatrixXd::Identity(lower.rows(), lower.cols()));
}

double trace_of_congruence(const MatrixXd& m, const MatrixXd& c) {
  return MatrixXd(m * c).cwiseProduct(m).sum();
}

}  // namespace mchmc::detail
