#pragma once

// A preconditioner S = diag(σ)·(I + U·(diag(s) − I)·Uᵀ), which corrects a diagonal one along a few
// orthonormal directions U (arXiv 2603.18845).

#include <Eigen/Core>

#include "host/tuning/phase_points.hpp"

namespace mchmc::detail {

struct LowRank {
  Eigen::ArrayXd scales;       // σ
  Eigen::MatrixXd directions;  // U
  Eigen::ArrayXd stretches;    // s, the furthest from 1 first

  static LowRank diagonal(const Eigen::ArrayXd& scales) {
    return {scales, Eigen::MatrixXd(scales.size(), 0), {}};
  }

  int rank() const { return static_cast<int>(stretches.size()); }

  /// S⁻¹·x and Sᵀ·g, for each column.
  Eigen::MatrixXd standardised(const Eigen::ArrayXXd& positions) const;
  Eigen::MatrixXd forces(const Eigen::ArrayXXd& gradients) const;

  /// How many times fewer steps its first directions should need than the diagonal alone.
  double gain_of(int first_directions) const;

  void keep_first(int first_directions);
};

/// The directions as kernels read them: see PreconditionerView.
std::vector<double> in_blocks(const LowRank& fit);

/// Begins from the scales of a diagonal fit. It seeks directions among one half of the points, and
/// measures them in the other, so that it keeps none that is only noise.
LowRank fit_low_rank(const std::array<PointTable, 2>& halves, const Eigen::ArrayXd& scales,
                     int most_rank);

}  // namespace mchmc::detail
