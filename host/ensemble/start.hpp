#pragma once

// Where the chains begin. After a start, every chain has a finite density and gradient.

#include "mchmc/host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Draws the target's own starts. Throws RunError if none has a finite density.
void start_at_random(Ensemble& ensemble);

/// `positions` has a row for each chain, or one for all. Throws InputError if it has another shape,
/// or the density is not finite at one of its rows.
void start_at(Ensemble& ensemble, const NumberTable& positions);

/// Moves each chain that the filter leaves out to where a kept one is, if there is any.
void replace_outsiders(Ensemble& ensemble, const Filter& kept);

}  // namespace mchmc::detail
