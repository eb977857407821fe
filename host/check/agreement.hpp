#pragma once

// Whether other hardware ends a trial as the CPU does, but for rounding.

#include "host/check/finding.hpp"
#include "host/check/trial_run.hpp"

namespace mchmc::detail {

using TrialRunner = std::function<TrialOutcome(const TrialStart&)>;

/// Every chain must agree. Rounding can flip a Metropolis test, so if only a chain or two of mams
/// differ, the trial is repeated with the next seed. A fault in one chain's place shows every time.
Finding check_agreement(const Trial& trial, std::uint64_t seed, const TrialRunner& run_other);

}  // namespace mchmc::detail
