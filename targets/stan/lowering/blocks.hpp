#pragma once

// Running one of a program's blocks, and the variables that it leaves.

#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {

/// Runs the statements, and then holds each variable to its declaration.
void run_block(const std::vector<Statement>& block, Evaluator& evaluator);

/// A variable that is no tuple, or a part of one that is, such as "pair.1".
struct Output {
  std::string name;
  Quantity* quantity;  // among the evaluator's variables
  Location at;
};

std::vector<Output> outputs_of(const std::vector<Statement>& block, Evaluator& evaluator);

}  // namespace mchmc::detail::stan
