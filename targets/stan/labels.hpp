#pragma once

// What a program's text says of its arrays, for tools that label them.

#include "targets/definition.hpp"
#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

/// Names the axes of the target's variables and data, and marks the data that has a distribution.
void add_labels(const Program& program, TargetDefinition& target);

}  // namespace mchmc::detail::stan
