#pragma once

#include "targets/compiler/graph/node.hpp"

namespace mchmc::detail {

/// weight·Σ primitive(inputs), over `count` entries: one part of ln p.
struct Total {
  int primitive;
  std::vector<View> inputs;
  int count;
  double weight;
};

/// ln p, as the sum of its parts.
struct DensityParts {
  std::vector<Total> parts;
  double constant = 0;  // the kernels leave it out, which keeps ln p small
};

/// Takes the sum of all the terms' entries apart, through sums, differences and constant factors.
/// A total's value and derivatives then come from one pass, with nothing stored.
DensityParts totals_of(const std::vector<Value>& terms);

}  // namespace mchmc::detail
