#pragma once

#include <Eigen/Core>

#include "host/tuning/phase_points.hpp"

namespace mchmc::detail {

/// The means and variances of positions and gradients, pooled over chains and over snapshots, and
/// the latest of the points themselves.
class PhaseSpace {
 public:
  /// The moments of the positions, or of the gradients.
  struct Spread {
    Eigen::ArrayXd mean;
    Eigen::ArrayXd variance;

    void archive(Archive& archive);
  };

  explicit PhaseSpace(int kept_points = 0) : points_(kept_points) {}

  double count() const { return count_; }
  const Spread& positions() const { return positions_; }
  const Spread& gradients() const { return gradients_; }
  const PhasePoints& points() const { return points_; }
  PhasePoints& points() { return points_; }

  /// Adds a snapshot: the present points of the chains that bulk_of() keeps.
  void add(Ensemble& ensemble);

  /// Lets the moments so far weigh as much as this many points at most.
  void forget_down_to(double count) { count_ = std::min(count_, count); }

  /// The mean square by which the coordinates miss ⟨g⟩ = 0 and Cov(x, g) = −1, less what noise
  /// explains. Both hold under the target, so this says how far the ensemble has to go.
  double equipartition_loss() const;

  void archive(Archive& archive);

 private:
  double count_ = 0;
  Spread positions_;
  Spread gradients_;
  Eigen::ArrayXd cross_;  // Cov(xᵢ, gᵢ)
  PhasePoints points_;
};

/// Keeps the chains whose ln p is not far from the others'.
Filter bulk_of(Ensemble& ensemble);

}  // namespace mchmc::detail
