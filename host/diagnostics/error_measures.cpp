#include "host/diagnostics/error_measures.hpp"

namespace mchmc::detail {
namespace {

double kernel_sum(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second) {
  Eigen::ArrayXXd squared_distances = -2 * first.transpose() * second;
  squared_distances.colwise() += first.colwise().squaredNorm().transpose().array();
  squared_distances.rowwise() += second.colwise().squaredNorm().array();
  return (squared_distances / (-2.0 * static_cast<double>(first.rows()))).exp().sum();
}

/// The kernel's mean over pairs of different points. A point with itself gives 1.
double mean_within(const Eigen::MatrixXd& sample) {
  const auto count = static_cast<double>(sample.cols());
  return (kernel_sum(sample, sample) - count) / (count * (count - 1));
}

}  // namespace

double b2_error(const Eigen::ArrayXd& second_moments, const std::vector<TrueMoments>& truth) {
  double squares = 0;
  for (Eigen::Index i = 0; i < second_moments.size(); ++i) {
    squares += square(second_moments[i] / truth[i].second_moment - 1);
  }
  return std::sqrt(squares / static_cast<double>(second_moments.size()));
}

double b2_max_error(const Eigen::ArrayXd& second_moments, const std::vector<TrueMoments>& truth) {
  Eigen::ArrayXd errors(second_moments.size());
  for (Eigen::Index i = 0; i < errors.size(); ++i) {
    errors[i] = square(second_moments[i] - truth[i].second_moment) / truth[i].variance_of_square;
  }
  return errors.maxCoeff<Eigen::PropagateNaN>();
}

double squared_discrepancy(const Eigen::MatrixXd& first, const Eigen::MatrixXd& second) {
  const auto pairs = static_cast<double>(first.cols() * second.cols());
  return mean_within(first) + mean_within(second) - 2 * kernel_sum(first, second) / pairs;
}

}  // namespace mchmc::detail
