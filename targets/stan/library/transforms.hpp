#pragma once

// Stan's transforms, in the kit's terms. Declarations use them, and so do the functions that end in
// _constrain and _jacobian.

#include "targets/kit/constraints.hpp"
#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

Support support_of(Structure structure);
/// An infinite bound is none.
Support support_between(const Value& lower, const Value& upper);

CoordinateOrder order_of(const Support& support, const Type& type);

}  // namespace mchmc::detail::stan
