#pragma once

// From unconstrained coordinates to a parameter.

#include <mchmc/kit/model.hpp>

namespace mchmc::detail {

/// Of the coordinates of a parameter of this shape. Throws InputError if the constraint cannot
/// hold.
std::vector<int> unconstrained_shape(const Support& support, const std::vector<int>& shape);

struct Constrained {
  Value value;
  Value log_jacobian;  // the sum of its entries
};

/// For the unconstrained coordinates x.
Constrained constrain(const Support& support, const Value& x);

}  // namespace mchmc::detail
