#pragma once

// From unconstrained coordinates to a parameter.

#include <mchmc/kit/model.hpp>
#include <mchmc/variables.hpp>
#include "targets/entry_names.hpp"

namespace mchmc::detail {

/// Of a matrix's coordinates. Stan's go by columns.
enum class CoordinateOrder { kByRows, kByColumns };

/// Of the coordinates of a parameter of this shape. A constraint on a vector or a matrix holds for
/// each one in an array of them. Throws InputError if it cannot hold.
std::vector<int> unconstrained_shape(const Support& support, const std::vector<int>& shape);

/// Adds the parameter's coordinates. One that belongs to one entry has that entry's name.
void name_coordinates(Support::Kind kind, const VariableInfo& parameter,
                      const std::vector<int>& free_shape, CoordinateOrder order, EntryNames& names);

struct Constrained {
  Value value;
  Value log_jacobian;  // the sum of its entries
};

/// The parameter of this shape, for the unconstrained coordinates x.
Constrained constrain(const Support& support, const Value& x, const std::vector<int>& shape);

}  // namespace mchmc::detail
