#pragma once

// Ordered vectors, simplexes, unit vectors and sums of zero, in the rows or columns of an array.

#include "targets/kit/constraints.hpp"

namespace mchmc::detail {

/// `is_positive` is for an ordered vector.
Constrained constrain_vectors(Support::Kind kind, bool is_positive, const Value& x);

/// Stan's matrix with sums of 0 has the basis of its vectors on each axis, but begins one row and
/// one column later. This is where its entry i lies before that shift.
int place_in_basis(const std::vector<int>& shape, int i);

}  // namespace mchmc::detail
