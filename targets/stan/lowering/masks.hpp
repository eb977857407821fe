#pragma once

// A mask is a scalar that is 1 at the points where some code runs, and else 0. Where it is known,
// the arithmetic here adds nothing to the graph.

#include "targets/stan/lowering/quantity.hpp"

namespace mchmc::detail::stan {

inline bool is_nowhere(const Quantity& mask) {
  return mask.is_known() && mask.number() == 0;
}

/// Whether they vary, and are one entry of the graph.
bool is_same_mask(const Quantity& a, const Quantity& b);

/// Where a scalar is not 0, or each entry of a container.
Quantity mask_of_truth(const Quantity& scalar);
Value mask_of_equality(const Value& a, const Value& b);

Quantity negation_of(const Quantity& mask);
Quantity intersection_of(const Quantity& a, const Quantity& b);
/// They must not overlap.
Quantity union_of(const Quantity& a, const Quantity& b);

/// The one within the mask, and the other outside it. Throws NotKnown if their sizes differ.
Quantity merged(const Quantity& mask, const Quantity& inside, const Quantity& outside);

}  // namespace mchmc::detail::stan
