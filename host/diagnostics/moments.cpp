#include "host/diagnostics/moments.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

void Frame::make_usable() {
  centre = centre.isFinite().select(centre, 0);
  scale = (scale > 0 && scale.isFinite()).select(scale, 1);
}

Frame frame_of(const Eigen::ArrayXXd& points) {
  constexpr double kQuartilesOfNormal = 1.349;  // the distance between them, in sds
  Frame frame{Eigen::ArrayXd(points.rows()), Eigen::ArrayXd(points.rows())};
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    const std::vector<double> values(points.row(i).begin(), points.row(i).end());
    frame.centre[i] = quantile(values, 0.5);
    frame.scale[i] = (quantile(values, 0.75) - quantile(values, 0.25)) / kQuartilesOfNormal;
  }
  return frame;
}

Frame present_frame(Ensemble& ensemble, const Dynamics& dynamics) {
  constexpr int kChainsRead = 64;
  return frame_of(
      read_columns(ensemble, ensemble.report(dynamics), std::min(ensemble.chains(), kChainsRead)));
}

double kurtosis_from(const std::array<double, 4>& moments) {
  // Only two equal spikes have a kurtosis of 1, and their variance has no error to speak of. A
  // kurtosis of up to this is left unknown.
  constexpr double kKurtosisOfTwoSpikes = 1.01;
  const auto [mean, second, third, fourth] = moments;
  const double central = fourth - 4 * mean * third + square(mean) * (6 * second - 3 * square(mean));
  const double ratio = central / square(second - square(mean));
  return ratio > kKurtosisOfTwoSpikes ? ratio : NAN;
}

Moments WeightedSums::moments(const Eigen::ArrayXd& centre) const {
  const Eigen::ArrayXd offset = all.segment(1, centre.size()) / all[0];
  const Eigen::ArrayXd variance = all.tail(centre.size()) / all[0] - offset.square();
  return {centre + offset, (variance < 0).select(0, variance)};
}

WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre) {
  const Eigen::ArrayXXd points =
      read_columns(ensemble, ensemble.report(dynamics), ensemble.chains());
  const std::vector<double> weights = ensemble.read({kPointWeight, 1}, ensemble.chains());
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(1 + 2 * centre.size());
  for (int chain = 0; chain < ensemble.chains(); ++chain) {
    sums[0] += weights[chain];
    sums.segment(1, centre.size()) += weights[chain] * (points.col(chain) - centre);
    sums.tail(centre.size()) += weights[chain] * (points.col(chain) - centre).square();
  }
  return {sums};
}

}  // namespace mchmc::detail
