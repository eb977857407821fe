#pragma once

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Throws InputError if the plan's run would not fit the main memory, or its draws and checkpoints
/// the disk. A GPU's back end answers for the device's memory.
void require_room(const Plan& plan);

/// The same for the main memory alone, before the run's chains are made.
void require_main_memory(const Plan& plan);

/// The same for the disk, in a run that is under way. Draws are counted for one chain.
void require_room(const Plan& plan, std::int64_t draws_taken, std::int64_t draws_to_come);

}  // namespace mchmc::detail
