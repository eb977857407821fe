#pragma once

// From the values of a model's parameters back to its coordinates: the inverse of constraints.hpp.

#include <span>
#include <vector>

#include "targets/compiler/host_program.hpp"
#include "targets/kit/constraints.hpp"

namespace mchmc::detail {

struct TargetDefinition;

/// Where one parameter lies among the variables, the reported values and the coordinates.
struct ParameterPlace {
  Support::Kind kind;
  CoordinateOrder order;
  int variable;
  int first_value;
  int first_coordinate;
  // The low bounds of its entries, and then the high ones, begin here among all bounds. A scalar
  // bound stands once.
  int first_bound;
  int low_count;
  int high_count;
  bool has_varying_bounds;  // that depend on earlier parameters
};

struct KitConstraints {
  std::vector<ParameterPlace> parameters;
  HostProgram bounds;  // of all parameters, at a point
};

/// The Unconstrain function of every model of the kit.
void unconstrain_model(const TargetDefinition& target, std::span<const double> values,
                       std::span<double> x);

}  // namespace mchmc::detail
