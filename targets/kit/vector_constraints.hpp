#pragma once

// Ordered vectors, simplexes, unit vectors and sums of zero, in the rows or columns of an array.

#include "targets/kit/constraints.hpp"

namespace mchmc::detail {

/// `is_positive` is for an ordered vector.
Constrained constrain_vectors(Support::Kind kind, bool is_positive, const Value& x);

}  // namespace mchmc::detail
