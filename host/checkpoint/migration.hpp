#pragma once

#include "host/checkpoint/records.hpp"

namespace mchmc::detail {

/// Turns the records of format 1 into those of format 2. Format 1 mixed the inner state of its
/// warm-up with what lasts. That state is dropped, as any other version's private records are.
void migrate_from_format_1(Records& records);

}  // namespace mchmc::detail
