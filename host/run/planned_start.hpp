#pragma once

// Placing an ensemble's chains where its plan says: at the job's starts, or else at random.

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Returns false if the density or its gradient is not finite there.
bool try_start_as_planned(Ensemble& ensemble, const Plan& plan);

/// Throws instead: InputError for the job's own starts, and RunError for random ones.
void start_as_planned(Ensemble& ensemble, const Plan& plan);

}  // namespace mchmc::detail
