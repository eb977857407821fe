#include "host/diagnostics/step_errors.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

double energy_variance_for_bias(double bias) {
  return 4 * bias * square(bias / (1 + bias));
}

double bias_at_energy_variance(double energy_variance_per_dimension) {
  constexpr int kFixedPointIterations = 20;
  double bias = 0;
  for (int iteration = 0; iteration < kFixedPointIterations; ++iteration) {
    bias = at_most(std::cbrt(energy_variance_per_dimension * square(1 + bias) / 4), 1);
  }
  return bias;
}

double rounding_error(Ensemble& ensemble) {
  // Rounding moves ln p by a share of itself, and by that share of xᵢ·gᵢ through each coordinate.
  constexpr int kChainsRead = 16;
  const int chains = std::min(ensemble.chains(), kChainsRead);
  const int dimension = ensemble.dimension();
  const std::vector<int> position = numbers_from(ensemble.layout().position.first, dimension);
  const std::vector<int> gradient = numbers_from(ensemble.layout().gradient.first, dimension);
  std::vector<double> sizes = ensemble.read({kLogDensity, 1}, chains);
  for (int first = 0; first < chains; first += lines_at_once(dimension)) {
    const int count = std::min(lines_at_once(dimension), chains - first);
    const Eigen::ArrayXXd slopes = read_listed_rows(ensemble, position, count, first) *
                                   read_listed_rows(ensemble, gradient, count, first);
    for (int i = 0; i < count; ++i) {
      sizes[first + i] = std::sqrt(square(sizes[first + i]) + slopes.col(i).square().sum());
    }
  }
  return quantile(sizes, 0.5) * epsilon_of(ensemble.precision()) / 2;
}

double harmless_rounding_error(const Dynamics& dynamics, double accuracy, int dimension) {
  // A tenth of the error of a well-tuned trajectory. An unadjusted sampler must also be able to
  // measure the error that it aims for.
  constexpr double kHarmless = 0.03;
  constexpr int kAimedErrorDivisor = 2;
  const double aimed_for = std::sqrt(dimension * energy_variance_for_bias(accuracy));
  return dynamics.is_adjusted() ? kHarmless : std::min(kHarmless, aimed_for / kAimedErrorDivisor);
}

}  // namespace mchmc::detail
