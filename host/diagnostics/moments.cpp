#include "mchmc/host/diagnostics/moments.hpp"

#include "mchmc/host/ensemble/statistics.hpp"

namespace mchmc::detail {

WeightedSums& WeightedSums::operator+=(const WeightedSums& other) {
  weight += other.weight;
  first += other.first;
  second += other.second;
  return *this;
}

Moments WeightedSums::moments(const Eigen::ArrayXd& centre) const {
  const Eigen::ArrayXd offset = first / weight;
  return {centre + offset, (second / weight - offset.square()).max(0)};
}

Eigen::ArrayXd begin_moments(Ensemble& ensemble, const Dynamics& dynamics) {
  const Layout& layout = ensemble.layout();
  ensemble.report(dynamics);
  // A float, so that kernels of either precision subtract exactly what the host adds back.
  const auto nearest_float = [](double mean) {
    return abs(mean) <= kLargest<float> ? static_cast<float>(mean) : 0.0;
  };
  const Eigen::ArrayXd means = sum_rows(ensemble, layout.reported) / ensemble.chains();
  Eigen::ArrayXd centre = means.unaryExpr(nearest_float);
  ensemble.backend().share(Shared::kCentre, {centre.data(), centre.data() + centre.size()});
  ensemble.backend().apply(Clear{layout.sums.all});
  ensemble.backend().apply(Clear{layout.totals.all});
  return centre;
}

WeightedSums recorded_sums(Ensemble& ensemble) {
  ensemble.backend().apply(Fold{});
  const Eigen::ArrayXd totals = sum_rows(ensemble, ensemble.layout().totals.all);
  const int count = ensemble.layout().reported.count;
  return {totals[0], totals.segment(1, count), totals.tail(count)};
}

WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre) {
  ensemble.report(dynamics);
  const Eigen::ArrayXXd offsets =
      read_columns(ensemble, ensemble.layout().reported, ensemble.chains()).colwise() - centre;
  const Eigen::ArrayXXd weights = read_columns(ensemble, {kPointWeight, 1}, ensemble.chains());
  return {weights.sum(), (offsets.rowwise() * weights.row(0)).rowwise().sum(),
          (offsets.square().rowwise() * weights.row(0)).rowwise().sum()};
}

}  // namespace mchmc::detail
