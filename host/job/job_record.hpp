#pragma once

// A plan as a Job again, for those who will read of the run. The run itself never reads these.

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// For a checkpoint. It has the defaults that decide what is sampled, so that no later version or
/// other machine decides them anew. The hardware stays as it was asked for, and what holds for one
/// process only is left out.
Job job_to_resume(const Plan& plan);

/// For a summary: with those defaults too, and the back end and the precision that were used.
Job job_to_repeat(const Plan& plan);

}  // namespace mchmc::detail
