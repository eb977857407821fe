#pragma once

// Finding location-scale hierarchies. An effect θ has a prior with a location μ and a scale σ, and
// σ depends on other parameters. A model is written either centred, with θ as its coordinate x, or
// standardised: then x has a fixed prior about 0, and all else reads it as θ = μ + σ·x/b.

#include "targets/compiler/centring/centring.hpp"
#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

/// Some entries of one parameter, which are all written in the same way.
struct Hierarchy {
  NodePointer parameter;
  std::vector<int> entries;
  View location;  // μ, for each of the entries
  View scale;     // σ
  View unit;      // the prior's scale in x: σ, or the constant b
  bool is_standardised;
  bool is_normal;

  int count() const { return static_cast<int>(entries.size()); }
};

struct FoundPriors {
  std::vector<Hierarchy> hierarchies;
  std::vector<FixedPrior> fixed;
};

/// A parameter's hierarchies come after those of all parameters that they depend on. So one whose
/// location or scale depends on itself, such as a random walk, has none. The terms must have been
/// distributed.
FoundPriors find_hierarchies(const Graph& terms, int dimension);

/// For a person to read.
std::string to_text(const std::vector<Hierarchy>& hierarchies);

}  // namespace mchmc::detail
