#pragma once

// The weighted moments of the reported values: Σw·f/Σw over all chains and steps together.

#include <Eigen/Core>

#include "mchmc/host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The most steps whose sums float should hold before a Fold.
inline constexpr std::int64_t kStepsPerFold = 1024;

struct Moments {
  Eigen::ArrayXd mean;
  Eigen::ArrayXd variance;

  Eigen::ArrayXd second_moment() const { return variance + mean.square(); }
};

/// Sums of w, w·y and w·y², where y is a value less its centre.
struct WeightedSums {
  double weight = 0;
  Eigen::ArrayXd first;
  Eigen::ArrayXd second;

  WeightedSums& operator+=(const WeightedSums& other);
  Moments moments(const Eigen::ArrayXd& centre) const;
};

/// Clears the chains' sums and centres them on the ensemble's present mean, which it returns.
Eigen::ArrayXd begin_moments(Ensemble& ensemble, const Dynamics& dynamics);

/// The sums over all the steps that were recorded since begin_moments.
WeightedSums recorded_sums(Ensemble& ensemble);

/// The sums over the chains' present points alone.
WeightedSums snapshot_sums(Ensemble& ensemble, const Dynamics& dynamics,
                           const Eigen::ArrayXd& centre);

}  // namespace mchmc::detail
