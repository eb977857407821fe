#pragma once

// How far an estimate is from a known truth.

#include <Eigen/Core>
#include <vector>

#include "targets/definition.hpp"

namespace mchmc::detail {

/// b₂: the root mean square of the second moments' relative errors. See Robnik, De Luca,
/// Silverstein and Seljak (JMLR 24, 2023), section 2.5, equations 31 and 32.
double b2_error(const Eigen::ArrayXd& second_moments, const std::vector<TrueMoments>& truth);

/// b²max: the largest squared error of a second moment, in units of the variance of that square.
double b2_max_error(const Eigen::ArrayXd& second_moments, const std::vector<TrueMoments>& truth);

/// The unbiased estimate of the squared maximum mean discrepancy between two samples, a point a
/// column, under the kernel exp(−‖a − b‖²/2d). It can be negative, and needs two points in each.
double squared_discrepancy(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second);

}  // namespace mchmc::detail
