#pragma once

#include <Eigen/Core>
#include <optional>

#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {

/// Fitting a dense one takes d³ operations, and its statistics d² sums.
inline constexpr int kMostDenseDimensions = 2000;

/// The S of x = S·y, as the host fits it.
class Preconditioner {
 public:
  /// `wanted` is empty for whichever kind pays. It begins as the identity.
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
