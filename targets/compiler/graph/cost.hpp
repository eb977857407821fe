#pragma once

#include "targets/compiler/graph/graph.hpp"
#include "targets/cost.hpp"

namespace mchmc::detail {

/// The cost of a gradient of these terms. It counts their mathematics, and so is the same for every
/// engine.
Cost cost_of(const Graph& terms, int dimension);

}  // namespace mchmc::detail
