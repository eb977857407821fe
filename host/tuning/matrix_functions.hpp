#pragma once

// The dense algebra of preconditioning. Eigen's solvers are slow to compile, so they stay out of
// this header.

#include <Eigen/Core>
#include <optional>

namespace mchmc::detail {

/// Of a positive definite matrix, or of the product of two, to some percent.
double largest_eigenvalue(const Eigen::MatrixXd& a);
double largest_eigenvalue(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b);

/// The lower triangular S with Σ·B·Σ = A for Σ = S·Sᵀ. Nothing, unless A and B are positive
/// definite.
std::optional<Eigen::MatrixXd> factor_of_balance(const Eigen::MatrixXd& a,
                                                 const Eigen::MatrixXd& b);

Eigen::MatrixXd lower_inverse(const Eigen::MatrixXd& lower);

/// tr(M·C·Mᵀ)
double trace_of_congruence(const Eigen::MatrixXd& m, const Eigen::MatrixXd& c);

}  // namespace mchmc::detail
