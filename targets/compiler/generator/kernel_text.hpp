#pragma once

#include "targets/compiler/interpreter/program_writer.hpp"

namespace mchmc::detail {

/// The body of a function that does one loop, for kernel_prelude.hpp. Sizes, offsets and data are
/// its arguments, so loops of one form have one text, whatever the data.
struct KernelText {
  std::string body;
  std::vector<int> arguments;
};

KernelText kernel_text_of(const Loop& loop, ProgramWriter& writer);

/// The solver's room begins at `first_register` of the workspace.
KernelText kernel_text_of(const OdeAction& action, int first_register, ProgramWriter& writer);

}  // namespace mchmc::detail
