#pragma once

#include "targets/kit/trace/assembler.hpp"
#include "targets/kit/trace/totals.hpp"

namespace mchmc::detail {

/// Emits ln p and, in reverse mode, its gradient.
void assemble_gradient(Assembler& assembler, const std::vector<Total>& totals, int dimension);

}  // namespace mchmc::detail
