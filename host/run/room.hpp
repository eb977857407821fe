#pragma once

#include "mchmc/host/job/plan.hpp"

namespace mchmc::detail {

/// Throws InputError if the plan's draws and checkpoints would not fit the disk, or its draws the
/// memory. The back end answers for the chains' own memory.
void require_room(const Plan& plan);

}  // namespace mchmc::detail
