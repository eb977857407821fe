#pragma once

#include <mchmc/job.hpp>
#include "targets/definition.hpp"

namespace mchmc::detail {

/// The job's starts, in the target's coordinates. Several rows also set the number of chains.
std::optional<NumberTable> read_starts(Job& job, TargetDefinition& target);

}  // namespace mchmc::detail
