#include "host/tuning/stuck_chains.hpp"

#include <algorithm>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {
namespace {

Eigen::ArrayXd ranges_of_positions(Ensemble& ensemble) {
  const Rows rows = ensemble.layout().position;
  const int chains = std::min(ensemble.chains(), kSampledChains);
  Eigen::ArrayXd ranges(rows.count);
  for (int first = 0; first < rows.count; first += lines_at_once(chains)) {
    const int count = std::min(lines_at_once(chains), rows.count - first);
    const Eigen::ArrayXXd positions = read_columns(ensemble, {rows[first], count}, chains);
    ranges.segment(first, count) = positions.rowwise().maxCoeff() - positions.rowwise().minCoeff();
  }
  return ranges;
}

}  // namespace

bool restart_stuck_chains(Ensemble& ensemble) {
  // A chain's mass is its density times the width around it. Where the gradient is near 0, that
  // width is limited to the range of all chains.
  const Eigen::ArrayXd widest = ranges_of_positions(ensemble);
  ensemble.backend().share(Shared::kArgument, {widest.data(), widest.data() + widest.size()});
  ensemble.backend().apply(WeighSurroundings{});

  // A chain is stuck if its log mass is a band below this quantile.
  constexpr double kMassQuantile = 0.9;
  const double least =
      quantile(sample_row(ensemble, kLogMass), kMassQuantile) - log_density_band(ensemble);
  if (count_chains(ensemble, {.row = kLogMass, .high = least}) == 0) {
    return false;
  }
  relocate_those_below(ensemble, kLogMass, least);
  return true;
}

}  // namespace mchmc::detail
