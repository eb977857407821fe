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
  const std::vector<int> rows = ensemble.watched_rows(ensemble.report(dynamics));
  return frame_of(read_listed_rows(ensemble, rows, std::min(ensemble.chains(), kChainsRead)));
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

void WeightedSums::add(const Eigen::ArrayXXd& points, const std::vector<double>& weights,
                       const Eigen::ArrayXd& centre) {
  for (Eigen::Index point = 0; point < points.cols(); ++point) {
    all[0] += weights[point];
    all.segment(1, centre.size()) += weights[point] * (points.col(point) - centre);
    all.tail(centre.size()) += weights[point] * (points.col(point) - centre).square();
  }
}

Moments WeightedSums::moments(const Eigen::ArrayXd& centre) const {
  const Eigen::ArrayXd offset = all.segment(1, centre.size()) / all[0];
  const Eigen::ArrayXd variance = all.tail(centre.size()) / all[0] - offset.square();
  return {centre + offset, (variance < 0).select(0, variance)};
}

WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre) {
  const Eigen::ArrayXXd points = read_listed_rows(
      ensemble, ensemble.watched_rows(ensemble.report(dynamics)), ensemble.chains());
  const std::vector<double> weights = ensemble.read({kPointWeight, 1}, ensemble.chains());
  WeightedSums sums = {Eigen::ArrayXd::Zero(1 + 2 * centre.size())};
  sums.add(points, weights, centre);
  return sums;
}

}  // namespace mchmc::detail
