#pragma once

#include <mchmc/job.hpp>
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

/// The dynamics and the warm-up that a job asks for. Fills in the job's defaults for them, and
/// throws InputError for options that do not go together.
TuningRequest choose_tuning(Job& job, int dimension);

}  // namespace mchmc::detail
