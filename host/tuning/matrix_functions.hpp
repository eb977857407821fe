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

struct Spectrum {
  Eigen::VectorXd values;
  Eigen::MatrixXd vectors;
};

/// Of that Σ.
std::optional<Spectrum> spectrum_of_balance(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b);

/// So many orthonormal columns, which roughly span the directions in which the points, a column
/// each, spread most.
Eigen::MatrixXd leading_span(const Eigen::MatrixXd& points, int count);

/// Of points about their mean, a column each.
Eigen::MatrixXd covariance_of(const Eigen::MatrixXd& points);

/// lower⁻¹·columns
Eigen::MatrixXd solve_lower(const Eigen::MatrixXd& lower, const Eigen::MatrixXd& columns);

}  // namespace mchmc::detail
