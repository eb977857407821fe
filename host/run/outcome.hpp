#pragma once

#include <mchmc/summary.hpp>
#include "host/diagnostics/quantiles.hpp"
#include "host/run/sampling.hpp"

namespace mchmc::detail {

struct Outcome {
  Summary summary;
  std::vector<Milestone> warmup_course;
  std::vector<Histogram> histograms;  // of each parameter
  Eigen::ArrayXXd last_values = {};   // of the first chains, a chain a column; for a folder alone
};

/// All but the hardware and the costs.
Outcome outcome_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled, int dimension);

}  // namespace mchmc::detail
