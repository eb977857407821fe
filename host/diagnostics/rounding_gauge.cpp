#include "host/diagnostics/rounding_gauge.hpp"

#include <algorithm>

#include "host/backend/group.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

/// One tile of the widest instruction set, so that double takes little memory.
constexpr int kPointsAtOnce = 8;
/// Enough to meet a few percent of the mass in which float fails. Large models get fewer.
constexpr int kMostPoints = 64;
constexpr int kMostNumbersRead = 2'000'000;
/// Where float and double do not agree that ln p is finite, it counts as wrong by this much.
constexpr double kLargestError = 1;
/// Double has 5e8 times float's resolution. A value whose whole spread in double is this far below
/// float's error is a constant, and varies by rounding alone.
constexpr double kErrorOfAConstant = 1e7;

EnsembleOptions options_for_double(const Ensemble& ensemble) {
  return {.chains = std::min(ensemble.chains(), kPointsAtOnce),
          .q = 1,
          .hardware = {.precision = Precision::kDouble, .threads = 1}};
}

/// ln p, the gradient and the reported values of the first chains.
ArrayXXd results_of(Ensemble& ensemble, const Dynamics& dynamics, int chains) {
  const Layout& layout = ensemble.layout();
  const int dimension = ensemble.target_dimension();
  ArrayXXd results(1 + dimension + layout.reported.count, chains);
  results << read_columns(ensemble, {kLogDensity, 1}, chains),
      read_columns(ensemble, {layout.gradient.first, dimension}, chains),
      read_columns(ensemble, ensemble.report(dynamics), chains);
  // Hidden coordinates are unit normal in either precision, and are left out.
  const Rows hidden = {layout.position[dimension], layout.dimension - dimension};
  if (hidden.count > 0) {
    results.row(0) += read_columns(ensemble, hidden, chains).square().colwise().sum() / 2;
  }
  return results;
}

double quantile_of(const ArrayXd& values, double share) {
  return quantile({values.begin(), values.end()}, share);
}

/// The weight of each point's error, which is 1 within the mass. It is less for a point whose ln p
/// is far from the others', and for all while they are far apart: they have much further to go than
/// rounding can mislead them.
ArrayXd relevance_of(const ArrayXd& log_densities, double band) {
  const double spread = quantile_of(log_densities, 0.75) - quantile_of(log_densities, 0.25);
  const ArrayXd distances = (log_densities - quantile_of(log_densities, 0.5)).abs() + spread;
  return (distances > band).select(band / distances, 1);
}

/// The root mean square, with no entry counted for more than kLargestError.
double typical_error(const ArrayXd& errors) {
  return std::sqrt((errors.abs() < kLargestError).select(errors, kLargestError).square().mean());
}

/// An error m in all gradients adds m·x to ln p, which moves the mass by the sd of m·x.
double shift_by(const ArrayXXd& gradient_errors, const ArrayXXd& positions,
                const ArrayXd& relevance) {
  const ArrayXXd usable = gradient_errors.isFinite().select(gradient_errors, 0);
  const Eigen::VectorXd shared = (usable.rowwise() * relevance.transpose()).rowwise().mean();
  const ArrayXd tilts = positions.matrix().transpose() * shared;
  return typical_error((tilts - quantile_of(tilts, 0.5)) * relevance);
}

/// A shared error moves a value's mean, and a scattered one widens its sd.
double worst_value_error(const ArrayXXd& values, const ArrayXXd& errors) {
  double worst = 0;
  for (Eigen::Index i = 0; i < values.rows(); ++i) {
    const double sd = std::sqrt((values.row(i) - values.row(i).mean()).square().mean());
    const ArrayXd relative = errors.row(i) / sd;
    const double scatter = relative.square().mean();
    if (sd > 0 && !errors.row(i).allFinite()) {
      worst = std::max(worst, kLargestError);
    } else if (scatter < square(kErrorOfAConstant)) {
      worst = std::max(worst, abs(relative.mean()) + scatter / 2);
    }
  }
  return worst;
}

}  // namespace

RoundingGauge::RoundingGauge(const Target& target, Ensemble& ensemble, ProcessGroup* group)
    : ensemble_(ensemble), group_(group), exact_(target, options_for_double(ensemble)) {
  exact_.backend().apply(Start{});
}

ArrayXXd RoundingGauge::in_double(const ArrayXXd& positions, const Dynamics& dynamics) {
  const auto dimension = static_cast<int>(positions.rows());
  ArrayXXd results(1 + dimension + exact_.layout().reported.count, positions.cols());
  ArrayXXd tile = ArrayXXd::Zero(dimension, exact_.chains());
  const Dynamics unweighted = {.sampler = dynamics.sampler, .q = 1};
  for (Eigen::Index first = 0; first < positions.cols(); first += tile.cols()) {
    const auto count = static_cast<int>(std::min(tile.cols(), positions.cols() - first));
    tile.leftCols(count) = positions.middleCols(first, count);
    exact_.backend().write({exact_.layout().position.first, dimension},
                           {tile.data(), tile.data() + tile.size()});
    exact_.evaluate();
    results.middleCols(first, count) = results_of(exact_, unweighted, count);
  }
  return results;
}

ArrayXXd RoundingGauge::pool(const ArrayXXd& fresh) {
  const Eigen::Index chains = fresh.cols();
  const Eigen::Index kept = std::min<Eigen::Index>(pooled_.cols(), kLeastPoints - chains);
  ArrayXXd points = fresh;
  if (kept > 0) {
    points.conservativeResize(Eigen::NoChange, chains + kept);
    points.rightCols(kept) = pooled_.leftCols(kept);
  }
  if (chains < kLeastPoints) {
    pooled_ = points;
  }
  return points;
}

RoundingErrors RoundingGauge::measure(const Dynamics& dynamics) {
  const int dimension = ensemble_.target_dimension();
  const int reported = ensemble_.layout().reported.count;
  const int results = 1 + dimension + reported;
  const int chains = std::min(ensemble_.chains(),
                              std::clamp(kMostNumbersRead / results, kLeastPoints, kMostPoints));
  const ArrayXXd positions =
      read_columns(ensemble_, {ensemble_.layout().position.first, dimension}, chains);
  const ArrayXXd exact = in_double(positions, dynamics);
  ArrayXXd fresh(dimension + 2 * results, chains);
  fresh << positions, exact, results_of(ensemble_, dynamics, chains) - exact;

  const ArrayXXd points = pool(fresh);
  const ArrayXXd in_double = points.middleRows(dimension, results);
  const ArrayXXd errors = points.bottomRows(results);
  const ArrayXd relevance = relevance_of(in_double.row(0), log_density_band(ensemble_));
  const ArrayXd log_density_errors = errors.row(0);
  RoundingErrors own = {
      .log_density =
          typical_error((log_density_errors - quantile_of(log_density_errors, 0.5)) * relevance),
      .shift = shift_by(errors.middleRows(1, dimension), points.topRows(dimension), relevance)};
  if (points.cols() >= kLeastPoints) {
    own.value = worst_value_error(in_double.bottomRows(reported), errors.bottomRows(reported));
  }
  // Another processor may round double otherwise, and all must take the same decision.
  return gather(group_, std::vector{own}).front();
}

}  // namespace mchmc::detail
