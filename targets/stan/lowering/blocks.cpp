#include "targets/stan/lowering/blocks.hpp"

#include <fmt/format.h>

#include "targets/stan/lowering/constraints.hpp"

namespace mchmc::detail::stan {
namespace {

void add_outputs(const Output& whole, std::vector<Output>& outputs) {
  if (!whole.quantity->is_tuple()) {
    outputs.push_back(whole);
  }
  int number = 0;
  for (Quantity& part : whole.quantity->parts()) {
    add_outputs({fmt::format("{}.{}", whole.name, ++number), &part, whole.at}, outputs);
  }
}

}  // namespace

void run_block(const std::vector<Statement>& block, Evaluator& evaluator) {
  for (const Statement& statement : block) {
    evaluator.run(statement);
  }
  for (const Statement& statement : block) {
    if (statement.kind == Statement::Kind::kDeclare) {
      require_constraint(statement, evaluator);
    }
  }
}

std::vector<Output> outputs_of(const std::vector<Statement>& block, Evaluator& evaluator) {
  std::vector<Output> outputs;
  for (const Statement& statement : block) {
    if (statement.kind == Statement::Kind::kDeclare) {
      add_outputs({statement.name, &evaluator.variables()[statement.slot], statement.at}, outputs);
    }
  }
  return outputs;
}

}  // namespace mchmc::detail::stan
