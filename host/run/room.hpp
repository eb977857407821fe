#pragma once

#include "mchmc/host/job/plan.hpp"

namespace mchmc::detail {

/// Throws InputError if the plan's draws and checkpoints would not fit the disk, or its draws the
/// memory. The back end answers for the chains' own memory.
void require_room(const Plan& plan);

/// The same for a run that is under way. Draws are counted for one chain.
void require_room(const Plan& plan, std::int64_t draws_taken, std::int64_t draws_to_come);

}  // namespace mchmc::detail
