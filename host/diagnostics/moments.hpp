#pragma once

// The weighted moments of the reported values: Σw·f/Σw over all chains and steps together.

#include <Eigen/Core>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct Moments {
  Eigen::ArrayXd mean;
  Eigen::ArrayXd variance;

  Eigen::ArrayXd second_moment() const { return variance + mean.square(); }
};

/// Roughly where each reported value lies. Sums are taken about the centre, and histograms are
/// finest within a few scales of it.
struct Frame {
  Eigen::ArrayXd centre;
  Eigen::ArrayXd scale;

  void archive(Archive& archive) {
    archive("centre", centre);
    archive("scale", scale);
  }
};

/// From the quartiles of the chains' present points, which heavy tails do not move.
Frame present_frame(Ensemble& ensemble, const Dynamics& dynamics);

/// Sums of w, w·y and w·y², where y is a value less its centre.
struct WeightedSums {
  Eigen::ArrayXd all;  // as in PowerSumRows

  Moments moments(const Eigen::ArrayXd& centre) const;
};

/// The sums over the chains' present points alone.
WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre);

}  // namespace mchmc::detail
