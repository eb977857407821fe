#include "host/tuning/stuck_chains.hpp"

#include <algorithm>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {

bool restart_stuck_chains(Ensemble& ensemble) {
  // A flat direction is no wider than the chains together have found it.
  const Eigen::ArrayXXd positions = read_columns(ensemble, ensemble.layout().position,
                                                 std::min(ensemble.chains(), kSampledChains));
  const Eigen::ArrayXd widest = positions.rowwise().maxCoeff() - positions.rowwise().minCoeff();
  ensemble.backend().share(Shared::kArgument, {widest.data(), widest.data() + widest.size()});
  ensemble.backend().apply(WeighSurroundings{});

  const double least = quantile(sample_row(ensemble, kLogMass), 0.9) - log_density_band(ensemble);
  if (count_chains(ensemble, {.row = kLogMass, .high = least}) == 0) {
    return false;
  }
  relocate_those_below(ensemble, kLogMass, least);
  return true;
}

}  // namespace mchmc::detail
