#include "host/tuning/preconditioner.hpp"

#include "host/tuning/matrix_functions.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMostDenseDimensionsUnasked = 300;
/// A dense fit needs so many points a dimension, and so many more.
constexpr double kDensePointsPerDimension = 1.5;
constexpr int kSpareDensePoints = 8;
/// Changing kind upsets the step size, so a dense fit stays for this share of the gain that it
/// needed at first.
constexpr double kShareOfGainToStayDense = 0.75;
/// These bounds keep S·u and Sᵀg within float.
constexpr double kSmallestScale = 1e-30;
constexpr double kLargestScale = 1e30;
/// The share that is added to the diagonal of a covariance, against rounding in its factors.
constexpr double kCovarianceRidge = 1e-10;

/// diag(scales)·covariance·diag(scales), with the ridge.
Eigen::MatrixXd scaled(const Eigen::MatrixXd& covariance, const Eigen::ArrayXd& scales) {
  Eigen::MatrixXd result = scales.matrix().asDiagonal() * covariance * scales.matrix().asDiagonal();
  result.diagonal() *= 1 + kCovarianceRidge;
  return result;
}

/// How many times fewer steps the dense fit should need than the diagonal one, for scaled
/// covariances A of positions and B of gradients. The steps go as the widest sd, times (tr B²)^¼
/// for the stiffness. After the dense fit both covariances have the eigenvalues of (AB)^½.
double dense_gain(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  const double widest_variances = largest_eigenvalue(a) / std::sqrt(largest_eigenvalue(a, b));
  return std::sqrt(widest_variances) * std::pow(b.squaredNorm() / a.cwiseProduct(b).sum(), 0.25);
}

}  // namespace

Preconditioner::Preconditioner(const Ensemble& ensemble, std::optional<PreconditionerKind> wanted)
    : wanted_(wanted),
      dense_cost_(1 + square<double>(ensemble.dimension()) / ensemble.work_per_gradient()),
      scales_(Eigen::ArrayXd::Ones(ensemble.dimension())) {}

bool Preconditioner::wants_dense(double points) const {
  const bool is_allowed = wanted_ ? wanted_ == PreconditionerKind::kDense
                                  : scales_.size() <= kMostDenseDimensionsUnasked;
  return is_allowed && points >= kDensePointsPerDimension * static_cast<double>(scales_.size()) +
                                     kSpareDensePoints;
}

void Preconditioner::fit(const PhaseSpace& space) {
  if (wanted_ == PreconditionerKind::kNone) {
    return;
  }
  const Eigen::ArrayXd fitted =
      (space.positions().variance() / space.gradients().variance()).sqrt().sqrt();
  const auto is_usable = (fitted > kSmallestScale && fitted < kLargestScale).eval();
  scales_ = is_usable.select(fitted, scales_);
  const bool was_dense = kind_ == PreconditionerKind::kDense;
  kind_ = PreconditionerKind::kDiagonal;
  if (!space.is_dense() || !wants_dense(space.count())) {
    return;
  }

  // A coordinate with no spread stays out of the dense fit.
  const Eigen::ArrayXd used = is_usable.cast<double>();
  Eigen::MatrixXd a = scaled(space.positions().covariance, used / scales_);
  Eigen::MatrixXd b = scaled(space.gradients().covariance, used * scales_);
  a.diagonal().array() += 1 - used;
  b.diagonal().array() += 1 - used;
  // Few points show a gain where there is none.
  const double doubt = 1 + std::sqrt(static_cast<double>(scales_.size()) / space.count());
  const double needed_gain = dense_cost_ * doubt * (was_dense ? kShareOfGainToStayDense : 1);
  if (!wanted_ && !(dense_gain(a, b) > needed_gain)) {
    return;
  }
  if (const std::optional<Eigen::MatrixXd> factor = factor_of_balance(a, b)) {
    factor_ = scales_.matrix().asDiagonal() * *factor;
    kind_ = PreconditionerKind::kDense;
  }
}

void Preconditioner::share_with(Ensemble& ensemble) const {
  std::span<const double> entries;
  if (kind_ == PreconditionerKind::kDense) {
    entries = {factor_.data(), factor_.data() + factor_.size()};
  } else if (kind_ == PreconditionerKind::kDiagonal) {
    entries = {scales_.data(), scales_.data() + scales_.size()};
  }
  ensemble.backend().share(Shared::kPreconditioner, entries);
}

double Preconditioner::position_spread(const PhaseSpace& space) const {
  if (kind_ == PreconditionerKind::kDense && space.is_dense()) {
    return std::sqrt(trace_of_congruence(lower_inverse(factor_), space.positions().covariance));
  }
  return std::sqrt((space.positions().variance() / scales_.square()).sum());
}

double Preconditioner::force_spread(const PhaseSpace& space) const {
  if (kind_ == PreconditionerKind::kDense && space.is_dense()) {
    return std::sqrt(trace_of_congruence(factor_.transpose(), space.gradients().covariance));
  }
  return std::sqrt((space.gradients().variance() * scales_.square()).sum());
}

void Preconditioner::archive(Archive& archive) {
  const Eigen::Index dimension = scales_.size();
  archive("kind", kind_);
  archive("scales", scales_);
  archive("factor", factor_);
  archive.require(scales_.size() == dimension &&
                  (kind_ != PreconditionerKind::kDense || factor_.size() == square(dimension)));
}

}  // namespace mchmc::detail
