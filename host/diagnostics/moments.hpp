#pragma once

// The weighted moments of the watched values: Σw·f/Σw over all chains and steps together.

#include <Eigen/Core>
#include <array>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct Moments {
  Eigen::ArrayXd mean;
  Eigen::ArrayXd variance;

  Eigen::ArrayXd second_moment() const { return variance + mean.square(); }
};

/// Roughly where each watched value lies. Sums are taken about the centre, and histograms are
/// finest within a few scales of it.
struct Frame {
  Eigen::ArrayXd centre;
  Eigen::ArrayXd scale;

  /// Puts 0 for each centre that is not finite, and 1 for each scale that is not positive.
  void make_usable();

  bool has_size(Eigen::Index values) const {
    return centre.size() == values && scale.size() == values;
  }
  Frame of_only(const std::vector<int>& values) const { return {centre(values), scale(values)}; }

  void archive(Archive& archive) {
    archive("centre", centre);
    archive("scale", scale);
  }
};

/// From the quartiles of the points, which heavy tails do not move. A point is a column.
Frame frame_of(const Eigen::ArrayXXd& points);

/// That of the chains' present points.
Frame present_frame(Ensemble& ensemble, const Dynamics& dynamics);

/// Sums of w, w·y and w·y², where y is a value less its centre.
struct WeightedSums {
  Eigen::ArrayXd all;  // as in PowerSumRows

  /// Adds points, a column each.
  void add(const Eigen::ArrayXXd& points, const std::vector<double>& weights,
           const Eigen::ArrayXd& centre);

  Moments moments(const Eigen::ArrayXd& centre) const;
};

/// From the first four moments about any centre. It is NaN for two equal spikes.
double kurtosis_from(const std::array<double, 4>& moments);

/// The sums over the chains' present points alone.
WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre);

}  // namespace mchmc::detail
