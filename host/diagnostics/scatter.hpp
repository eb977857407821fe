#pragma once

// Standard errors, from how the sums of independent groups of points scatter. A group is a chain,
// or a long stretch of one.

#include "host/diagnostics/moments.hpp"

namespace mchmc::detail {

/// Squared standard errors.
struct Errors {
  Eigen::ArrayXd of_mean;
  Eigen::ArrayXd of_variance;

  /// The standard errors of the sds.
  Eigen::ArrayXd mcse_sd(const Eigen::ArrayXd& variance) const {
    return (variance == 0).select(of_mean, of_variance / (4 * variance)).sqrt();
  }
};

class Scatter {
 public:
  /// Begins with no group.
  explicit Scatter(int reported);

  /// Each of the filter's chains is a group. The back end sums over their totals.
  explicit Scatter(Ensemble& ensemble, const Filter& filter = {});

  /// Adds groups, a column of WeightedSums each.
  void add(const Eigen::ArrayXXd& groups);

  int groups() const { return groups_; }

  /// By the delta method, which covers the noise of the weights too. `total` is of all the groups.
  Errors errors(const WeightedSums& total) const;

 private:
  int groups_ = 0;
  // A row for each reported value. The columns sum W², WA, WB, A², AB and B² over the groups,
  // where W = Σw, A = Σw·y and B = Σw·y².
  Eigen::ArrayXXd products_;
};

}  // namespace mchmc::detail
