#pragma once

// The phase in which the dynamics are frozen and the answer is gathered.

#include "mchmc/host/diagnostics/recorder.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/job/plan.hpp"
#include "mchmc/host/run/draws.hpp"
#include "mchmc/host/run/phase.hpp"

namespace mchmc::detail {

struct Sampled {
  Estimates estimates;
  Frame frame;
  std::vector<Count> histograms;
  Tallies tallies;
  std::int64_t steps = 0;
  bool prolonged_for_draws = false;
};

/// Samples for the job's steps. Without those, until its accuracy is met and the chains agree, or
/// until that is hopeless.
Sampled sample(Ensemble& ensemble, const Plan& plan, const Tuned& tuned, Phase& phase,
               Draws& draws);

}  // namespace mchmc::detail
