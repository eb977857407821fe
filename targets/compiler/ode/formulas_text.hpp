#pragma once

// Generated code for an ODE, which is the same for the CPU and the GPU.

#include <string>

#include "targets/compiler/loops/procedure.hpp"

namespace mchmc::detail {

/// Whether the solver's loops are unrolled. It then has a room of its own, and needs none.
bool is_unrolled(const OdeShape& shape);

/// The members of a struct that serves as the `Formulas` of integrate_ode().
std::string formulas_text(const OdeCode& code);

/// The statements that a compiler has to build for it, as that inlines and unrolls them.
int compiled_length(const OdeCode& code);

}  // namespace mchmc::detail
