#pragma once

// What float costs, measured: the chains' own points are evaluated again in double.

#include <Eigen/Core>
#include <optional>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// By how much float differs from double.
struct RoundingErrors {
  double log_density = 0;  // the scatter of the error in ln p; a constant error does no harm
  double shift = 0;        // of the mass, in sds, by the error that all gradients share
  double value = 0;        // of the mean or sd of the worst reported value, in its sds
};

class RoundingGauge {
 public:
  /// With fewer chains than this, a measurement pools the points of several looks.
  static constexpr int kLeastPoints = 16;

  /// Both must outlive it. The ensemble is in float, and its density can run in double.
  RoundingGauge(const Target& target, Ensemble& ensemble, ProcessGroup* group);

  /// Looks at some of the chains, between two moves. Far from the mass, where the chains differ
  /// widely in ln p, errors count for as much less. All processes get the same answer.
  RoundingErrors measure(const Dynamics& dynamics);

  /// Drops the pooled points, once the chains have left them behind.
  void forget() { pooled_.resize(0, 0); }

  void archive(Archive& archive) { archive("pooled", pooled_); }

 private:
  /// Adds earlier points to these if they are too few, and keeps them for the next look.
  Eigen::ArrayXXd pool(const Eigen::ArrayXXd& fresh);

  /// ln p, the gradient and the reported values at these positions, a point a column.
  Eigen::ArrayXXd in_double(const Eigen::ArrayXXd& positions, const Dynamics& dynamics);

  Ensemble& ensemble_;
  ProcessGroup* group_;
  Ensemble exact_;  // a few chains on this process's CPU
  /// A point a column: its position, its results in double, and their errors.
  Eigen::ArrayXXd pooled_;
};

}  // namespace mchmc::detail
