#pragma once

#include "host/diagnostics/moments.hpp"

namespace mchmc::detail {

/// What one set of points says, for comparing it with another: all means and then all sds.
struct Findings {
  Eigen::ArrayXd values;
  Eigen::ArrayXd errors;  // standard errors

  static Findings of(const Moments& moments, const Eigen::ArrayXd& mcse_mean,
                     const Eigen::ArrayXd& mcse_sd);

  /// The standard error of each difference between the two.
  Eigen::ArrayXd errors_against(const Findings& other) const {
    return (errors.square() + other.errors.square()).sqrt();
  }

  /// Whether some mean or sd differs by more than the errors explain.
  bool differ_from(const Findings& other) const;

  void archive(Archive& archive) {
    archive("values", values);
    archive("errors", errors);
  }
};

}  // namespace mchmc::detail
