#pragma once

// Generated quantities are traced like the density, if they can be. A block that needs numbers,
// such as one with a while loop on a random value, is run anew for each draw.

#include <memory>

#include "targets/kit/generated.hpp"
#include "targets/stan/lowering/blocks.hpp"

namespace mchmc::detail::stan {

struct GeneratedBlock {
  std::vector<VariableInfo> variables = {};
  std::vector<Value> values = {};  // of those, if the block is traced
  /// Or else the function takes the entries of its inputs, and gives those of the variables.
  std::vector<Value> inputs = {};
  std::function<std::vector<double>(std::span<const double>, const Occasion&)> function = {};
  std::vector<std::string> notes = {};
};

/// `earlier` has run the blocks before it.
GeneratedBlock generated_block(const std::shared_ptr<const Program>& program, Evaluator& earlier,
                               int dimension);

}  // namespace mchmc::detail::stan
