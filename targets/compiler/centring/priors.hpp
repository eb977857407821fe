#pragma once

// Recognising the terms of ln p that give one coordinate a location and a scale.

#include "targets/compiler/centring/entry_walk.hpp"

namespace mchmc::detail {

/// The term is a function of r = (coordinate − location)/(scale·factor).
struct Prior {
  NodeEntry coordinate;
  NodeEntry reader = {};  // the operation of the term that reads the coordinate
  std::optional<NodeEntry> location = {};
  std::optional<NodeEntry> scale = {};
  bool is_scale_inverted = false;  // whether that entry is the scale's inverse
  double factor = 1;
  bool is_normal = true;  // in r, and independent of the other coordinates

  bool has_varying_scale() const { return scale.has_value(); }
};

/// At most one for each coordinate, by the coordinates' numbers. One with a scale that depends on
/// parameters goes before any other. The terms must have been distributed.
std::vector<Prior> find_priors(const Graph& terms, int dimension, EntryWalk& walk);

}  // namespace mchmc::detail
