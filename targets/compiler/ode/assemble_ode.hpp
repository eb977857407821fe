#pragma once

// An ODE's formulas as instructions, for a program or to solve it at once.

#include "targets/compiler/interpreter/program_writer.hpp"

namespace mchmc::detail {

/// The solver's room begins at `first_register` of the workspace.
Step assemble_ode(const OdeAction& action, int first_register, ProgramWriter& writer);

/// The entries of a kOde whose inputs are constants.
std::vector<double> solved_at_once(const Node& node);

}  // namespace mchmc::detail
