#pragma once

// The little arithmetic that studies share.

#include <Eigen/Core>
#include <array>
#include <cstdint>
#include <vector>

namespace mchmc::detail {

using Points = std::vector<std::array<double, 2>>;

struct Average {
  double mean;
  double error;  // its standard error; NaN for one value
};

Average average_of(const Eigen::ArrayXd& values);

/// The lower quartile, the median and the upper one.
std::array<double, 3> quartiles_of(const Eigen::ArrayXd& values);

/// The b of y = a·xᵇ, by least squares on the logarithms of the positive points. NaN if there are
/// fewer than two.
Average fit_exponent(const Points& points);

/// From `first` to `last`, in equal ratios.
std::vector<double> geometric(double first, double last, int count);

}  // namespace mchmc::detail
