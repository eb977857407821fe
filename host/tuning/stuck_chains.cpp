#include "mchmc/host/tuning/stuck_chains.hpp"

#include <algorithm>

#include "mchmc/host/ensemble/start.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/tuning/phase_space.hpp"

namespace mchmc::detail {
namespace {

/// Roughly the log of the mass around each chain: the density, times a width of 1/|gᵢ| in each
/// coordinate. Within one mode, a funnel included, it varies by much less than a band.
std::vector<double> log_masses(Ensemble& ensemble, int chains) {
  const Eigen::ArrayXXd positions = read_columns(ensemble, ensemble.layout().position, chains);
  const Eigen::ArrayXXd gradients = read_columns(ensemble, ensemble.layout().gradient, chains);
  std::vector<double> masses = ensemble.read({kLogDensity, 1}, chains);
  for (Eigen::Index i = 0; i < positions.rows(); ++i) {
    // A flat direction is no wider than all the chains together have found it.
    const double widest = positions.row(i).maxCoeff() - positions.row(i).minCoeff();
    for (int chain = 0; chain < chains && widest > 0; ++chain) {
      masses[chain] += std::log(std::min(1 / abs(gradients(i, chain)), widest));
    }
  }
  return masses;
}

}  // namespace

bool restart_stuck_chains(Ensemble& ensemble, int examined) {
  const auto least_bearable = [&](const std::vector<double>& masses) {
    return quantile(masses, 0.9) - log_density_band(ensemble);
  };
  std::vector<double> masses = log_masses(ensemble, std::min(examined, ensemble.chains()));
  if (!(quantile(masses, 0) < least_bearable(masses))) {
    return false;
  }
  masses = log_masses(ensemble, ensemble.chains());
  const double least = least_bearable(masses);
  for (double& mass : masses) {
    mass -= least;  // so that float keeps the sign
  }
  ensemble.backend().write({kPointWeight, 1}, masses);
  replace_outsiders(ensemble, {kPointWeight, 0});
  return true;
}

}  // namespace mchmc::detail
