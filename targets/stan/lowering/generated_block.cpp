#include "targets/stan/lowering/generated_block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mchmc::detail::stan {
namespace {

/// Beyond this, trying each place of an axis takes longer than running the block for each draw.
constexpr int kLongestAxisTraced = 16;
/// Of the one run that looks for mistakes. At its point, a loop may well not end.
constexpr std::int64_t kMostStatementsTried = 10'000'000;

/// Those of the parameters and the transformed parameters.
std::vector<Output> inputs_of(const Program& program, Evaluator& evaluator) {
  std::vector<Output> inputs = outputs_of(program.blocks[kParameters], evaluator);
  std::ranges::copy(outputs_of(program.blocks[kTransformedParameters], evaluator),
                    std::back_inserter(inputs));
  return inputs;
}

/// Each variable has its declared size, and no value.
std::vector<Output> declared_outputs(const std::vector<Statement>& block, Evaluator& evaluator) {
  for (Statement declaration : block) {
    if (declaration.kind == Statement::Kind::kDeclare) {
      declaration.expressions.clear();
      evaluator.run(declaration);
    }
  }
  return outputs_of(block, evaluator);
}

void require_declared_size(const Output& output, const VariableInfo& variable) {
  if (output.quantity->size() != size_of(variable.shape)) {
    fail(output.at, fmt::format("'{}' is declared with the size {}, but is given {}", output.name,
                                size_text(variable.shape), size_text(output.quantity->shape())));
  }
}

/// Runs the block on numbers. Threads may share one.
struct DrawRunner {
  std::shared_ptr<const Program> program;
  std::vector<Quantity> earlier_variables;  // none is written entry by entry
  std::vector<VariableInfo> variables;
  EvaluatorSettings settings;

  std::vector<double> run(std::span<const double> inputs, const Occasion& occasion) const {
    const KnownKeys keys(keys_of(occasion));
    Evaluator evaluator(*program, earlier_variables, settings);
    for (const Output& input : inputs_of(*program, evaluator)) {
      const std::span<const double> own = inputs.first(input.quantity->size());
      *input.quantity = Quantity::of_numbers({own.begin(), own.end()}, input.quantity->shape());
      inputs = inputs.subspan(own.size());
    }
    run_block(program->blocks[kGeneratedQuantities], evaluator);
    std::vector<double> entries;
    auto variable = variables.begin();
    for (const Output& output : outputs_of(program->blocks[kGeneratedQuantities], evaluator)) {
      require_declared_size(output, *variable++);
      std::ranges::copy(output.quantity->numbers(), std::back_inserter(entries));
    }
    return entries;
  }

  std::vector<double> operator()(std::span<const double> inputs, const Occasion& occasion) const {
    try {
      return run(inputs, occasion);
    } catch (const EndlessProgram& error) {
      throw RunError(error.what());
    }
  }
};

/// A wrong index or size is better found before the run than after it. What a function rejects may
/// be the fault of this one point.
void try_once(DrawRunner runner, const std::vector<Value>& inputs, int dimension) {
  std::vector<double> point(dimension);
  for (int i = 0; i < dimension; ++i) {
    point[i] = 0.1 * std::cos(i);  // near the origin, and no two alike
  }
  runner.settings.most_statements = kMostStatementsTried;
  try {
    runner.run(run_on_host(compile_for_host(inputs, dimension), point), {});
  } catch (const Rejection& rejection) {
    if (rejection.cause == Rejection::Cause::kIndex) {
      throw;
    }
  } catch (const EndlessProgram&) {
    return;
  }
}

void prepare_draws(const std::shared_ptr<const Program>& program, Evaluator& earlier, int dimension,
                   GeneratedBlock& block) {
  Evaluator blank(*program, earlier.variables(), earlier.settings);
  for (const Output& input : inputs_of(*program, blank)) {
    block.inputs.push_back(input.quantity->value());
    *input.quantity = Quantity::filled(NAN, input.quantity->shape());
  }
  const DrawRunner runner = {program,
                             blank.variables(),
                             block.variables,
                             {.most_statements = kMostStatementsOfADraw,
                              .runs_loops_by_rows = earlier.settings.runs_loops_by_rows}};
  try_once(runner, block.inputs, dimension);
  block.function = runner;
}

}  // namespace

GeneratedBlock generated_block(const std::shared_ptr<const Program>& program, Evaluator& earlier,
                               int dimension) {
  const std::vector<Statement>& statements = program->blocks[kGeneratedQuantities];
  GeneratedBlock block;
  Evaluator tracer(*program, earlier.variables(), earlier.settings);
  tracer.settings.longest_varying_axis = kLongestAxisTraced;
  for (const Output& output : declared_outputs(statements, tracer)) {
    block.variables.push_back({output.name, output.quantity->shape()});
  }
  try {
    run_block(statements, tracer);
  } catch (const Untraceable&) {
    prepare_draws(program, earlier, dimension, block);
    return block;
  }
  auto variable = block.variables.begin();
  for (const Output& output : outputs_of(statements, tracer)) {
    require_declared_size(output, *variable);
    block.values.push_back(reshaped(output.quantity->value(), variable++->shape));
  }
  block.values = tracer.unless_rejected(std::move(block.values));
  block.notes = tracer.notes;
  return block;
}

}  // namespace mchmc::detail::stan
