#pragma once

#include "targets/compiler/device/routine_text.hpp"

namespace mchmc::detail {

/// Writes a loop whose rows the lanes share out, in one pass. Its products keep their vectors in
/// registers if those have at most `most_held_columns` entries in all.
void add_row_loop(RoutineText& routine, const Loop& loop, int lanes, int most_held_columns);

}  // namespace mchmc::detail
