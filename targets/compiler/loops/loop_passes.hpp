#pragma once

// From a graph to loops, and the passes over those.

#include <array>

#include "targets/compiler/graph/graph.hpp"
#include "targets/compiler/loops/procedure.hpp"
#include "targets/compiler/pass.hpp"

namespace mchmc::detail {

/// Random keys follow the `dimension` coordinates. Without `fuses`, every node is stored.
Procedure to_loops(const Graph& graph, Roots roots, int dimension, bool fuses);

/// Adds what writes the gradient of the total. A term's reverse follows its forward in the same
/// row.
void differentiate(Procedure& procedure, int dimension);

/// Makes an absorbing product a plain one, where neither factor can be infinite while ln p is
/// finite.
void relax_products(Procedure& procedure);

/// Drops the statements and the loops that have no effect.
void remove_unused(Procedure& procedure);
void remove_unused_statements(Loop& loop);

/// Makes sure that a buffer is 0 before anything is added to it, by a store in place of the first
/// addition where that covers it.
void clear_buffers(Procedure& procedure);

/// Makes one loop of adjacent ones that have one row.
void merge_scalar_loops(Procedure& procedure);

/// Gives each buffer its place in the workspace. With `reuses`, that is free again after its last
/// reader. Throws InputError if they do not fit.
void place_buffers(Procedure& procedure, bool reuses);

/// Those between differentiate() and place_buffers().
inline constexpr auto kLoopPasses = std::to_array<Pass<Procedure>>({
    {.name = "relax_products", .run = relax_products, .is_only_for_terms = true},
    {.name = "clear_buffers", .run = clear_buffers, .is_required = true},
    {.name = "merge_scalar_loops", .run = merge_scalar_loops},
});

}  // namespace mchmc::detail
