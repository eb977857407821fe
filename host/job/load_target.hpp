#pragma once

#include "mchmc/host/ensemble/ensemble.hpp"
#include "mchmc/host/job/job.hpp"

namespace mchmc::detail {

/// The job's built-in target, with its data. Fills in the job's `dim` and `kappa` where they apply,
/// and throws InputError for one that is given and does not.
Target load_target(Job& job);

}  // namespace mchmc::detail
