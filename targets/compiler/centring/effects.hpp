#pragma once

// A hierarchy, entry by entry, as it is found.

#include "targets/compiler/centring/hierarchies.hpp"
#include "targets/compiler/centring/priors.hpp"

namespace mchmc::detail {

/// One operation on the way from a standardised variable to its effect.
struct Link {
  enum class Kind { kTimes, kOver, kPlus, kMinus, kFrom };  // kFrom subtracts it from the operand

  Kind kind;
  NodeEntry operand;

  bool is_scaling() const { return kind == Kind::kTimes || kind == Kind::kOver; }
};

/// One coordinate's part of a hierarchy.
struct Effect {
  Prior prior;
  std::vector<Link> links;
  bool is_on_diagonal = false;  // its scale is the diagonal entry of a matrix that multiplies it
};

/// Takes μ = 0 and σ = the prior's factor through the links, for all effects at once. They must be
/// of one parameter, and have the same kinds of link.
Hierarchy hierarchy_of(const std::vector<const Effect*>& effects);

}  // namespace mchmc::detail
