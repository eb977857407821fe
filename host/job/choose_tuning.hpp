#pragma once

#include <mchmc/job.hpp>
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

/// The dynamics and the warm-up that a job asks for. Throws InputError for options that do not go
/// together.
TuningRequest choose_tuning(const Job& job, int dimension);

}  // namespace mchmc::detail
