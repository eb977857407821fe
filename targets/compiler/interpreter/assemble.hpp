#pragma once

#include "targets/compiler/interpreter/program_writer.hpp"

namespace mchmc::detail {

/// Writes the action for the interpreter. Its registers lie from `first_register` on, and the
/// program's workspace is made large enough for them.
Step assemble(const Action& action, int first_register, ProgramWriter& writer);

}  // namespace mchmc::detail
