#pragma once

// The preconditioner is a linear change of coordinates, x = S·y, that makes the target roughly a
// unit normal in y. It does the job of HMC's mass matrix, whose inverse is S·Sᵀ. S is the identity,
// diagonal, or dense and lower triangular. The host fits it to the covariances of both the
// positions and the gradients, and shares it with the kernels. A force is a gradient in y, which is
// Sᵀg.

#include <Eigen/Core>
#include <optional>

#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {

/// Fitting a dense one takes d³ operations, and its statistics d² sums.
inline constexpr int kMostDenseDimensions = 2000;

class Preconditioner {
 public:
  /// S begins as the identity. Unless a kind is `wanted`, each fit takes the one that pays.
  Preconditioner(const Ensemble& ensemble, std::optional<PreconditionerKind> wanted);

  PreconditionerKind kind() const { return kind_; }

  /// Whether a fit could use the whole covariances of this many points.
  bool wants_dense(double points) const;

  /// Fits S so that positions and gradients have the same covariance in y. For a normal target
  /// that is exact, however far the points are from equilibrium. A coordinate with no spread keeps
  /// its scale.
  void fit(const PhaseSpace& space);

  void share_with(Ensemble& ensemble) const;

  /// The root of the total variance in y: of the positions, and of the forces.
  double position_spread(const PhaseSpace& space) const;
  double force_spread(const PhaseSpace& space) const;

  void archive(Archive& archive);

 private:
  std::optional<PreconditionerKind> wanted_;
  double dense_cost_;  // of a step, relative to a diagonal one
  PreconditionerKind kind_ = PreconditionerKind::kNone;
  Eigen::ArrayXd scales_;
  Eigen::MatrixXd factor_;  // lower triangular, where the kind is dense
};

}  // namespace mchmc::detail
