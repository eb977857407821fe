#pragma once

// A model is traced in a child process, and a GPU's layout is chosen later. So the loops travel as
// bytes beside the interpreter's program, which holds their data and their tables.

#include <span>
#include <string>

#include "targets/compiler/interpreter/program_writer.hpp"

namespace mchmc::detail {

/// The writer must have assembled the procedures. The result is empty if they are so long that
/// NVRTC would take minutes.
std::string packed(const std::vector<Procedure>& procedures, ProgramWriter& writer);

/// A buffer of constants has no `data` in the result: its `first` is its place among the reals.
std::vector<Procedure> unpacked(std::string_view bytes, std::span<const int> integers);

}  // namespace mchmc::detail
