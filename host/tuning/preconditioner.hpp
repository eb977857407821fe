#pragma once

// The preconditioner is a linear change of coordinates, x = S·y, that makes the target roughly a
// unit normal in y. It does the job of HMC's mass matrix, whose inverse is S·Sᵀ. S is the identity,
// diagonal, of low rank, or dense and lower triangular. The host fits it to both the positions and
// the gradients, and shares it with the kernels. A force is a gradient in y, which is Sᵀg.

#include <Eigen/Core>
#include <optional>

#include "host/tuning/phase_space.hpp"
#include "host/tuning/rules/preconditioning.hpp"

namespace mchmc::detail {

/// Fitting a dense one takes d³ operations.
inline constexpr int kMostDenseDimensions = 2000;

class Preconditioner {
 public:
  /// S begins as the identity. Unless a kind is `wanted`, each fit takes the one that pays.
  Preconditioner(const Ensemble& ensemble, std::optional<PreconditionerKind> wanted);

  PreconditionerKind kind() const { return kind_; }
  const PointNeeds& needs() const { return needs_; }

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
  bool allows_dense(const PhasePoints& points) const;
  LowRank paying_low_rank(const PhasePoints& points);
  std::optional<Eigen::MatrixXd> paying_dense(const PhasePoints& points, const Eigen::ArrayXd& used,
                                              const LowRank& rival) const;
  bool mixes_coordinates() const;

  std::optional<PreconditionerKind> wanted_;
  PointNeeds needs_;
  StepCosts costs_;
  PreconditionerKind kind_ = PreconditionerKind::kNone;
  LowRank parts_;             // its scales serve every kind
  Eigen::MatrixXd factor_;    // lower triangular, where the kind is dense
  int directions_found_ = 0;  // by the last search, whether or not they paid
};

}  // namespace mchmc::detail
