#pragma once

#include <vector>

#include "host/checkpoint/archive.hpp"
#include "host/diagnostics/estimates.hpp"

namespace mchmc::detail {

/// Chains that are apart may yet mix. Those that have stalled will not.
enum class Disagreement { kNone, kApart, kStalled };

/// Tells chains that are slow from chains that are trapped. A slow chain covers more of the
/// ensemble's spread the longer it runs, in proportion if it diffuses. A trapped one does not.
class StallDetector {
 public:
  /// Takes the estimates from a run of steps in which the chains have not mixed, the steps of each
  /// of its batches, and their size.
  void record(const Estimates& estimates, double steps_per_batch, double step_size);

  /// Whether a far shorter run did as well as the one just recorded, whose arguments these are.
  bool is_stalled(const Estimates& estimates, double steps_per_batch) const;

  void archive(Archive& archive);

 private:
  // Each has an entry for every recorded run.
  std::vector<double> distances_;          // that a batch travelled
  std::vector<double> coverages_;          // the variance within chains over that between them
  std::vector<Eigen::ArrayXd> variances_;  // of every value
};

/// In any value, however few of them.
bool are_chains_far_apart(const Estimates& estimates);

}  // namespace mchmc::detail
