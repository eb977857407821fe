#pragma once

// Runs a trial on any hardware, from a start that the CPU has prepared.

#include <Eigen/Core>

#include "host/check/trials.hpp"
#include "host/diagnostics/moments.hpp"

namespace mchmc::detail {

/// Points near the target's mass, where steps are like those of a run. A point is a column.
struct TrialStart {
  std::uint64_t seed;
  Eigen::ArrayXXd positions;
  Eigen::ArrayXXd gradients;
  Eigen::ArrayXXd log_densities;
  Frame frame;
  Dynamics dynamics;  // the trial's, with weights near 1 at these points
};

TrialStart prepare_start(const Trial& trial, std::uint64_t seed);

/// The chains take the start's points in turn. The hardware's precision is not read.
Ensemble started_ensemble(const Trial& trial, const TrialStart& start, Hardware hardware,
                          int chains);

/// Numbers of one kind, with a column for each chain.
struct Quantity {
  const char* name;
  Eigen::ArrayXXd values;
  Eigen::ArrayXd scales;  // for each column, the size to which its rounding errors are relative
};

struct TrialOutcome {
  std::vector<Quantity> of_chains;
  Quantity pooled_moments;     // one column, which the back end has summed across the chains
  Eigen::ArrayXXd histograms;  // a column of counts for each value
};

TrialOutcome run_trial(const Trial& trial, const TrialStart& start, const Hardware& hardware);

}  // namespace mchmc::detail
