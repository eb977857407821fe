#include "host/diagnostics/rounding_gauge.hpp"

#include <algorithm>
#include <iterator>

#include "host/backend/group.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

/// One tile of the widest instruction set, so that double takes little memory.
constexpr int kPointsAtOnce = 8;
constexpr int kPointsAtOnceOfAField = 4;
/// Enough to meet a few percent of the mass in which float fails. Large models get fewer.
constexpr int kMostPoints = 64;
constexpr int kMostNumbersRead = 2'000'000;
/// For the single search for a chain that rounding has trapped.
constexpr int kMostChainsSearched = 4096;
/// Where float and double do not agree that ln p is finite, it counts as wrong by this much.
constexpr double kLargestError = 1;
/// Double has 5e8 times float's resolution. A value whose whole spread in double is this far below
/// float's error is a constant, and varies by rounding alone.
constexpr double kErrorOfAConstant = 1e7;

EnsembleOptions options_for_double(const Ensemble& ensemble, const Hardware& hardware) {
  const int points =
      std::clamp(lines_at_once(ensemble.dimension()), kPointsAtOnceOfAField, kPointsAtOnce);
  return {.chains = std::min(ensemble.chains(), points),
          .q = 1,
          .hardware = {.precision = Precision::kDouble,
                       .threads = 1,
                       .instruction_set = hardware.instruction_set},
          .watched = ensemble.watched()};
}

/// What some chains have, a chain a column.
struct DensityResults {
  ArrayXd log_densities;
  ArrayXXd gradients;
  ArrayXXd values;  // the watched ones
};

DensityResults results_of(Ensemble& ensemble, Rows reported, int first, int count) {
  const Layout& layout = ensemble.layout();
  const int dimension = ensemble.target_dimension();
  const auto read = [&](const std::vector<int>& rows) {
    return read_listed_rows(ensemble, rows, count, first);
  };
  DensityResults results = {read({kLogDensity}).transpose(),
                            read(numbers_from(layout.gradient.first, dimension)),
                            read(ensemble.watched_rows(reported))};
  // Hidden coordinates are unit normal in either precision, and are left out.
  if (const int hidden = layout.dimension - dimension; hidden > 0) {
    const ArrayXXd positions = read(numbers_from(layout.position[dimension], hidden));
    results.log_densities += positions.square().colwise().sum().transpose() / 2;
  }
  return results;
}

/// The weight of each point's error, which is 1 within the mass. It is less for a point whose ln p
/// is far from the others', and for all while they are far apart: they have much further to go than
/// rounding can mislead them.
ArrayXd relevance_of(const ArrayXd& log_densities, double band) {
  const double spread = quantile(log_densities, 0.75) - quantile(log_densities, 0.25);
  const ArrayXd distances = (log_densities - quantile(log_densities, 0.5)).abs() + spread;
  return (distances > band).select(band / distances, 1);
}

/// The root mean square, with no entry counted for more than kLargestError.
double typical_error(const ArrayXd& errors) {
  return std::sqrt((errors.abs() < kLargestError).select(errors, kLargestError).square().mean());
}

}  // namespace

void RoundingGauge::Trial::archive(Archive& archive) {
  const auto archive_floats = [&](std::string_view name, Eigen::ArrayXf& floats) {
    ArrayXd doubles = floats.cast<double>();
    archive(name, doubles);
    floats = doubles.cast<float>();
  };
  archive_floats("position", position);
  archive_floats("gradient_errors", gradient_errors);
  archive("log_density", log_density);
  archive("log_density_error", log_density_error);
  archive("values", values);
  archive("value_errors", value_errors);
}

RoundingGauge::RoundingGauge(const Target& target, Ensemble& ensemble, const Hardware& hardware,
                             ProcessGroup* group)
    : ensemble_(ensemble), group_(group), exact_(target, options_for_double(ensemble, hardware)) {}

std::vector<RoundingGauge::Trial> RoundingGauge::try_chains(int first, int count, Rows reported) {
  const int dimension = ensemble_.target_dimension();
  const int position = ensemble_.layout().position.first;
  if (const std::optional<CentringMap>& centring = ensemble_.centring()) {
    exact_.set_centring(centring->settings());
  }
  std::vector<Trial> trials(count, {.position = Eigen::ArrayXf(dimension)});
  for (int row = 0; row < dimension; row += lines_at_once(count)) {
    const int rows = std::min(lines_at_once(count), dimension - row);
    const ArrayXXd part =
        read_listed_rows(ensemble_, numbers_from(position + row, rows), count, first);
    // Chains in double that are left over repeat the last point.
    ArrayXXd filled = part.rightCols(1).replicate(1, exact_.chains());
    filled.leftCols(count) = part;
    exact_.backend().write({exact_.layout().position[row], rows},
                           {filled.data(), filled.data() + filled.size()});
    for (int i = 0; i < count; ++i) {
      trials[i].position.segment(row, rows) = part.col(i).cast<float>();
    }
  }
  exact_.evaluate();
  const Rows exact_reported = exact_.report({.q = 1});

  for (int done = 0; done < count; done += lines_at_once(dimension)) {
    const int chains = std::min(lines_at_once(dimension), count - done);
    const DensityResults exact = results_of(exact_, exact_reported, done, chains);
    const DensityResults rounded = results_of(ensemble_, reported, first + done, chains);
    for (int i = 0; i < chains; ++i) {
      Trial& trial = trials[done + i];
      const Eigen::ArrayXf errors =
          (rounded.gradients.col(i) - exact.gradients.col(i)).cast<float>();
      trial.gradient_errors = errors.isFinite().select(errors, 0);
      trial.log_density = exact.log_densities[i];
      trial.log_density_error = rounded.log_densities[i] - exact.log_densities[i];
      trial.values = exact.values.col(i);
      trial.value_errors = rounded.values.col(i) - exact.values.col(i);
    }
  }
  return trials;
}

/// An error m in all gradients adds m·x to ln p, which moves the mass by the sd of m·x.
double RoundingGauge::shift_of_mass(const ArrayXd& relevance) const {
  const Eigen::Index points = relevance.size();
  ArrayXd shared = ArrayXd::Zero(ensemble_.target_dimension());
  for (Eigen::Index i = 0; i < points; ++i) {
    shared += pooled_[i].gradient_errors.cast<double>() * relevance[i];
  }
  shared /= static_cast<double>(points);
  ArrayXd tilts(points);
  for (Eigen::Index i = 0; i < points; ++i) {
    tilts[i] = (pooled_[i].position.cast<double>() * shared).sum();
  }
  return typical_error((tilts - quantile(tilts, 0.5)) * relevance);
}

/// A shared error moves a value's mean, and a scattered one widens its sd.
double RoundingGauge::worst_value_error() const {
  ArrayXd values(pooled_.size());
  ArrayXd errors(pooled_.size());
  double worst = 0;
  for (int value = 0; value < ensemble_.layout().sizes.watched; ++value) {
    for (Eigen::Index i = 0; i < values.size(); ++i) {
      values[i] = pooled_[i].values[value];
      errors[i] = pooled_[i].value_errors[value];
    }
    const double sd = std::sqrt((values - values.mean()).square().mean());
    const double scatter = (errors / sd).square().mean();
    if (sd > 0 && !errors.allFinite()) {
      worst = std::max(worst, kLargestError);
    } else if (scatter < square(kErrorOfAConstant)) {
      worst = std::max(worst, abs((errors / sd).mean()) + scatter / 2);
    }
  }
  return worst;
}

double RoundingGauge::worst_chain_error(const Dynamics& dynamics) {
  const Rows reported = ensemble_.report(dynamics);
  const int chains = std::min(ensemble_.chains(), kMostChainsSearched);
  ArrayXd errors(chains);
  for (int first = 0; first < chains; first += exact_.chains()) {
    const int count = std::min(exact_.chains(), chains - first);
    std::ranges::transform(try_chains(first, count, reported), errors.data() + first,
                           &Trial::log_density_error);
  }
  const double own =
      errors.allFinite() ? (errors - quantile(errors, 0.5)).abs().maxCoeff() : kLargestError;
  return std::ranges::max(gather(group_, std::vector{own}));
}

RoundingErrors RoundingGauge::measure(const Dynamics& dynamics) {
  const int numbers = 1 + ensemble_.target_dimension() + ensemble_.layout().reported.count;
  const int chains = std::min(ensemble_.chains(),
                              std::clamp(kMostNumbersRead / numbers, kLeastPoints, kMostPoints));
  // Earlier points make up the number where the chains are too few.
  pooled_.resize(std::min<std::size_t>(pooled_.size(), std::max(0, kLeastPoints - chains)));
  const Rows reported = ensemble_.report(dynamics);
  for (int first = 0; first < chains; first += exact_.chains()) {
    std::vector<Trial> trials =
        try_chains(first, std::min(exact_.chains(), chains - first), reported);
    pooled_.insert(pooled_.begin() + first, std::make_move_iterator(trials.begin()),
                   std::make_move_iterator(trials.end()));
  }

  ArrayXd log_densities(pooled_.size());
  ArrayXd errors(pooled_.size());
  std::ranges::transform(pooled_, log_densities.data(), &Trial::log_density);
  std::ranges::transform(pooled_, errors.data(), &Trial::log_density_error);
  const ArrayXd relevance = relevance_of(log_densities, log_density_band(ensemble_));
  const RoundingErrors own = {
      .log_density = typical_error((errors - quantile(errors, 0.5)) * relevance),
      .shift = shift_of_mass(relevance),
      .value = pooled_.size() >= kLeastPoints ? worst_value_error() : 0};
  if (chains >= kLeastPoints) {
    forget();
  }
  // Another processor may round double otherwise, and all must take the same decision.
  return gather(group_, std::vector{own}).front();
}

}  // namespace mchmc::detail
