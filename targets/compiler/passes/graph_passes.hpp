#pragma once

// The passes over the graph. Each leaves the sum of the terms, or each output, as it was.

#include <array>

#include "targets/compiler/graph/graph.hpp"
#include "targets/compiler/pass.hpp"

namespace mchmc::detail {

/// Takes the terms apart through all that is linear, and turns factors of data into weights.
/// Throws InputError if a term of data alone is not finite.
void distribute_terms(Graph& graph);

/// Turns traced recursions into scans. It needs the nodes in the order of the trace.
void find_scans(Graph& graph);

/// Makes equal work one node, and takes work out of the rows that does not vary with them.
void simplify(Graph& graph);

/// Turns the small nodes that a traced loop has left, one for each round, into one of all rounds.
void roll_up(Graph& graph);

/// Puts sufficient statistics in place of sums of squares that are linear in a few values.
void reduce_squares(Graph& graph);

/// Keeps one of each set of equal rows in a term, with the sum of their weights. For Poisson,
/// binomial and gamma terms, whose outcomes are weights, those sums are the sufficient statistics.
void merge_rows(Graph& graph);

/// From a trace to operations on whole rows.
inline constexpr auto kPassesToRows = std::to_array<Pass<Graph>>({
    {.name = "distribute_terms", .run = distribute_terms, .is_only_for_terms = true},
    {.name = "find_scans", .run = find_scans},
    {.name = "simplify", .run = simplify},
    {.name = "roll_up", .run = roll_up},
});

/// These would hide the priors, and so follow the search for hierarchies.
inline constexpr auto kPassesToFewerRows = std::to_array<Pass<Graph>>({
    {.name = "reduce_squares", .run = reduce_squares, .is_only_for_terms = true},
    {.name = "merge_rows", .run = merge_rows, .is_only_for_terms = true},
    {.name = "roll_up", .run = roll_up},  // A loop over groups may have left a few rows of each.
});

/// They follow each of the tables above, and centring.
inline constexpr auto kTidyingPasses = std::to_array<Pass<Graph>>({
    {.name = "simplify", .run = simplify},
    {.name = "distribute_terms", .run = distribute_terms, .is_only_for_terms = true},
});

}  // namespace mchmc::detail
