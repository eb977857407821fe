#pragma once

#include "mchmc/host/diagnostics/quantiles.hpp"
#include "mchmc/host/job/plan.hpp"
#include "mchmc/host/run/draws.hpp"
#include "mchmc/progress.hpp"
#include "mchmc/summary.hpp"

namespace mchmc::detail {

struct Outcome {
  Summary summary;
  Draws draws;
  std::vector<Milestone> warmup_course;
  std::vector<Histogram> histograms;  // of each parameter
};

/// Starts, warms up, freezes and samples. It writes no file.
Outcome run(const Plan& plan, const ProgressListener& listener = {});

/// Throws InputError if the plan's draws cannot be kept.
void check_draws(const Plan& plan);

}  // namespace mchmc::detail
