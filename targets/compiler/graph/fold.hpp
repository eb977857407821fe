#pragma once

#include "targets/compiler/graph/node.hpp"

namespace mchmc::detail {

/// The entries of a node whose inputs are all constants, in double.
std::vector<double> folded(const Node& node);

}  // namespace mchmc::detail
