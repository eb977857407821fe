#include "host/tuning/preconditioner.hpp"

#include "host/tuning/matrix_functions.hpp"

namespace mchmc::detail {
namespace {

/// These bounds keep S·u and Sᵀg within float.
constexpr double kSmallestScale = 1e-30;
constexpr double kLargestScale = 1e30;
/// The share that is added to the diagonal of a covariance, against rounding in its factors.
constexpr double kCovarianceRidge = 1e-10;
/// So many give a spread to a few percent, even where one direction has most of it.
constexpr int kPointsForSpreads = 256;

/// That of diag(scales)·points, with the ridge.
Eigen::MatrixXd scaled_covariance(const Eigen::ArrayXXd& points, const Eigen::ArrayXd& scales) {
  Eigen::MatrixXd result = covariance_of(about_mean(points.colwise() * scales));
  result.diagonal() *= 1 + kCovarianceRidge;
  return result;
}

/// The root of the total variance of points about their mean.
double spread_of(const Eigen::MatrixXd& points) {
  return points.norm() / std::sqrt(points.cols());
}

}  // namespace

Preconditioner::Preconditioner(const Ensemble& ensemble, std::optional<PreconditionerKind> wanted)
    : wanted_(wanted),
      needs_(point_needs(wanted, ensemble.dimension(), ensemble.chains())),
      // What is asked for is worth any cost.
      costs_(ensemble.dimension(), wanted ? HUGE_VAL : ensemble.work_per_gradient()),
      parts_(LowRank::diagonal(Eigen::ArrayXd::Ones(ensemble.dimension()))) {}

void Preconditioner::fit(const PhaseSpace& space) {
  if (wanted_ == PreconditionerKind::kNone) {
    return;
  }
  const Eigen::ArrayXd fitted =
      (space.positions().variance / space.gradients().variance).sqrt().sqrt();
  const auto is_usable = (fitted > kSmallestScale && fitted < kLargestScale).eval();
  parts_ = LowRank::diagonal(is_usable.select(fitted, parts_.scales));

  const LowRank low_rank = paying_low_rank(space.points());
  if (auto factor = paying_dense(space.points(), is_usable.cast<double>(), low_rank)) {
    factor_ = std::move(*factor);
    kind_ = PreconditionerKind::kDense;
  } else if (low_rank.rank() > 0 || wanted_ == PreconditionerKind::kLowRank) {
    parts_ = low_rank;
    kind_ = PreconditionerKind::kLowRank;
  } else {
    kind_ = PreconditionerKind::kDiagonal;
  }
}

bool Preconditioner::allows_dense(const PhasePoints& points) const {
  return needs_.least_for_dense > 0 && points.count() >= needs_.least_for_dense;
}

/// Where no direction pays, it is the diagonal.
LowRank Preconditioner::paying_low_rank(const PhasePoints& points) {
  if (needs_.for_low_rank == 0 || (allows_dense(points) && costs_.is_dense_cheap())) {
    return parts_;
  }
  LowRank fit = fit_low_rank(points.halves(needs_.for_low_rank), parts_.scales,
                             directions_to_seek(directions_found_));
  directions_found_ = fit.rank();
  fit.keep_first(paying_directions(fit, costs_));
  return fit.rank() > 0 ? fit : parts_;
}

/// A coordinate that is not `used`, having no spread, stays out of the fit.
std::optional<Eigen::MatrixXd> Preconditioner::paying_dense(const PhasePoints& points,
                                                            const Eigen::ArrayXd& used,
                                                            const LowRank& rival) const {
  if (!allows_dense(points)) {
    return std::nullopt;
  }
  const PointTable table = points.latest(points.count());
  Eigen::MatrixXd a = scaled_covariance(table.positions, used / parts_.scales);
  Eigen::MatrixXd b = scaled_covariance(table.gradients, used * parts_.scales);
  a.diagonal().array() += 1 - used;
  b.diagonal().array() += 1 - used;
  if (!wanted_) {
    const double gain = rival.rank() == 0
                            ? dense_gain(a, b)
                            : dense_gain(covariance_of(rival.standardised(table.positions)),
                                         covariance_of(rival.forces(table.gradients)));
    const bool was_dense = kind_ == PreconditionerKind::kDense;
    if (!(gain > needed_dense_gain(costs_, rival.rank(), was_dense))) {
      return std::nullopt;
    }
  }
  std::optional<Eigen::MatrixXd> factor = factor_of_balance(a, b);
  if (factor) {
    *factor = parts_.scales.matrix().asDiagonal() * *factor;
  }
  return factor;
}

void Preconditioner::share_with(Ensemble& ensemble) const {
  std::span<const double> entries;
  if (kind_ == PreconditionerKind::kDense) {
    entries = {factor_.data(), factor_.data() + factor_.size()};
  } else if (kind_ != PreconditionerKind::kNone) {
    entries = {parts_.scales.data(), parts_.scales.data() + parts_.scales.size()};
  }
  ensemble.backend().share(Shared::kPreconditioner, entries);
  ensemble.backend().share(Shared::kDirections, in_blocks(parts_));
}

bool Preconditioner::mixes_coordinates() const {
  return kind_ == PreconditionerKind::kDense || parts_.rank() > 0;
}

double Preconditioner::position_spread(const PhaseSpace& space) const {
  if (!mixes_coordinates() || space.points().count() < 2) {
    return std::sqrt((space.positions().variance / parts_.scales.square()).sum());
  }
  const Eigen::ArrayXXd positions = space.points().latest(kPointsForSpreads).positions;
  if (kind_ == PreconditionerKind::kDense) {
    return spread_of(solve_lower(factor_, about_mean(positions)));
  }
  return spread_of(parts_.standardised(positions));
}

double Preconditioner::force_spread(const PhaseSpace& space) const {
  if (!mixes_coordinates() || space.points().count() < 2) {
    return std::sqrt((space.gradients().variance * parts_.scales.square()).sum());
  }
  const Eigen::ArrayXXd gradients = space.points().latest(kPointsForSpreads).gradients;
  if (kind_ == PreconditionerKind::kDense) {
    return spread_of(Eigen::MatrixXd(factor_.transpose()) * about_mean(gradients));
  }
  return spread_of(parts_.forces(gradients));
}

void Preconditioner::archive(Archive& archive) {
  const Eigen::Index dimension = parts_.scales.size();
  archive("kind", kind_);
  archive("scales", parts_.scales);
  archive("factor", factor_);
  archive.added("directions", parts_.directions);
  archive.added("stretches", parts_.stretches);
  archive.privately([&] { archive("directions_found", directions_found_); });
  archive.require(parts_.scales.size() == dimension &&
                  parts_.directions.size() == dimension * parts_.rank() &&
                  (kind_ != PreconditionerKind::kDense || factor_.size() == square(dimension)));
}

}  // namespace mchmc::detail
