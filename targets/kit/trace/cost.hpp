#pragma once

#include "targets/compiler/graph/node.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// The cost of a gradient through these nodes. It counts the model's mathematics, and not the
/// instructions that it becomes.
Cost cost_of(const std::vector<const Node*>& nodes, int dimension);

}  // namespace mchmc::detail
