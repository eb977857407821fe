#pragma once

#include <Eigen/Core>
#include <vector>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The integrated autocorrelation time of series that share a mean, one a column, in their own
/// spacing. The sum over lags ends by Geyer's rule (Statistical Science 7, 1992). NaN for
/// constants.
double autocorrelation_time(const Eigen::ArrayXXd& series);

/// The recent path of some coordinates of some chains. Its size does not grow with the ensemble.
class Traces {
 public:
  Traces(const Ensemble& ensemble, int capacity);

  int length() const { return length_; }

  void record(Ensemble& ensemble);

  /// Drops every other record, as if the spacing had been twice as long.
  void thin();

  /// Each traced coordinate's autocorrelation time, in records. Constant ones are left out.
  Eigen::ArrayXd autocorrelation_times() const;

  void archive(Archive& archive);

 private:
  std::vector<int> rows_;
  std::vector<int> chains_;
  std::vector<Eigen::ArrayXXd> series_;  // for each coordinate, records × chains
  int length_ = 0;
};

}  // namespace mchmc::detail
