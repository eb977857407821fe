#pragma once

// What the Recorder gathers on a back end, for weighted points that the host has itself. Its memory
// does not grow with the points.

#include "host/diagnostics/estimates.hpp"
#include "host/diagnostics/quantiles.hpp"

namespace mchmc::detail {

class PointSums {
 public:
  /// The examples are some typical points, a column each. They set the frame.
  PointSums(const Eigen::ArrayXXd& examples, int threads);

  /// Adds points, a column each. A batch is a run of points with one number, and is taken as
  /// independent of the others.
  void add(const Eigen::ArrayXXd& points, const std::vector<double>& weights,
           const std::vector<int>& batches);

  /// No point may be added after either of these.
  Estimates estimates();
  /// That of a value that was ever NaN is empty.
  std::vector<Histogram> take_histograms();

 private:
  void fill_histograms(const Eigen::ArrayXXd& points, const std::vector<double>& weights);
  void end_batch();
  Eigen::ArrayXd kurtosis() const;

  int threads_;
  Frame frame_;
  std::vector<Histogram> histograms_;
  Eigen::ArrayXi nan_counts_;
  double squared_weights_ = 0;
  int points_ = 0;
  int batch_ = 0;
  int points_before_batch_ = 0;
  WeightedSums batch_sums_;
  WeightedSums total_;
  Scatter scatter_;
  // Σw·y³ and Σw·y⁴, where y is a value less its centre.
  Eigen::ArrayXd cubes_;
  Eigen::ArrayXd fourth_powers_;
};

}  // namespace mchmc::detail
