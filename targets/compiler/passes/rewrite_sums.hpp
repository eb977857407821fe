#pragma once

#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

/// Gives terms with the same sum as this one, or none if it has no better.
using TermRewriter = std::vector<Root> (*)(const Root& term);

/// Applies it to each long term, and to each long sum inside the graph.
void rewrite_sums(Graph& graph, TermRewriter rewrite);

}  // namespace mchmc::detail
