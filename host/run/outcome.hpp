#pragma once

#include "mchmc/host/diagnostics/quantiles.hpp"
#include "mchmc/host/run/sampling.hpp"
#include "mchmc/summary.hpp"

namespace mchmc::detail {

struct Outcome {
  Summary summary;
  std::vector<Milestone> warmup_course;
  std::vector<Histogram> histograms;  // of each parameter
};

/// All but the hardware and the costs.
Outcome outcome_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled, int dimension);

}  // namespace mchmc::detail
