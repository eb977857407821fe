#pragma once

// One sampler's run, as the ergodicity study watches it.

#include <Eigen/Core>
#include <vector>

#include <mchmc/progress.hpp>
#include "host/job/plan.hpp"

namespace mchmc::detail {

struct Checkpoint {
  std::int64_t step;
  double b2;               // of all chains and all steps so far
  double b2_snapshot;      // of the chains' present points
  double mmd2;             // NaN unless the reported values are independent normals
  Eigen::ArrayXXd points;  // the reported values of the first chains, a chain a column
};

struct Course {
  std::vector<Checkpoint> checkpoints;
  double seconds = 0;
};

/// Runs the plan's chains from their starts with no warm-up, and measures them at these steps. The
/// first step must be 0, and the target's truth must be known.
Course follow(const Plan& plan, const Dynamics& dynamics, const std::vector<std::int64_t>& steps,
              std::string_view label, const ProgressListener& listener);

}  // namespace mchmc::detail
