#pragma once

#include <Eigen/Core>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

/// The means and covariances of positions and gradients, pooled over chains and over snapshots.
class PhaseSpace {
 public:
  /// The moments of the positions, or of the gradients.
  struct Spread {
    Eigen::VectorXd mean;
    Eigen::MatrixXd covariance;  // unless dense, one column: its diagonal

    Eigen::ArrayXd variance() const;
    void archive(Archive& archive);
  };

  explicit PhaseSpace(bool is_dense) : is_dense_(is_dense) {}

  bool is_dense() const { return is_dense_; }
  double count() const { return count_; }
  const Spread& positions() const { return positions_; }
  const Spread& gradients() const { return gradients_; }

  /// Adds a snapshot: the present points of the chains that bulk_of() keeps.
  void add(Ensemble& ensemble);

  /// Lets all that was added so far weigh as much as this many points at most.
  void forget_down_to(double count) { count_ = std::min(count_, count); }

  /// The mean square by which the coordinates miss ⟨g⟩ = 0 and Cov(x, g) = −1, less what noise
  /// explains. Both hold under the target, so this says how far the ensemble has to go.
  double equipartition_loss() const;

  void archive(Archive& archive);

 private:
  bool is_dense_;
  double count_ = 0;
  Spread positions_;
  Spread gradients_;
  Eigen::ArrayXd cross_;  // Cov(xᵢ, gᵢ)
};

/// Keeps the chains whose ln p is not far from the others'.
Filter bulk_of(Ensemble& ensemble);

}  // namespace mchmc::detail
