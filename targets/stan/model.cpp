#include "targets/stan/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "targets/kit/record.hpp"
#include "targets/stan/labels.hpp"
#include "targets/stan/library/transforms.hpp"
#include "targets/stan/lowering/constraints.hpp"
#include "targets/stan/lowering/data_block.hpp"
#include "targets/stan/lowering/generated_block.hpp"
#include "targets/stan/syntax/parser.hpp"
#include "targets/stan/types/checker.hpp"

namespace mchmc::detail::stan {
namespace {

// A longer variable has only a mean and an sd for each entry, unless it is watched. A transformed
// parameter may also be as long as the parameters together, since it is then one of them in another
// form, and not a value for each row of the data.
constexpr int kLongestTransformedWithFigures = 100;
constexpr int kLongestGeneratedWithFigures = 5000;

/// No chain has this step, so transformed data shares no random number with a draw.
constexpr std::int64_t kStepOfTransformedData = -1;

class ModelBuilder {
 public:
  ModelBuilder(const std::shared_ptr<const Program>& program,
               const std::optional<NamedArrays>& data, const ModelOptions& options)
      : program_(program),
        options_(options),
        record_{.data = data, .free_bytes = options.free_bytes, .first_index = 1},
        evaluator_(*program, std::vector<Quantity>(program->slot_count),
                   {.runs_loops_by_rows = options.runs_loops_by_rows, .heed = options.heed}) {}

  TargetDefinition build() {
    TargetDefinition target = defined();
    add_labels(*program_, target);
    target.without_figures = std::move(without_figures_);
    target.remarks.add({.codings = {}, .notes = generated_.notes, .doubts = {}});
    std::ranges::copy(evaluator_.notes, std::back_inserter(target.remarks.notes));
    for (auto file = program_->files.begin() + 1; file != program_->files.end(); ++file) {
      target.included_files.push_back(file->name);
    }
    if (generated_.function) {
      generate_for_each_draw(target.generated);
    }
    return target;
  }

 private:
  const std::vector<Statement>& block(Block name) const { return program_->blocks[name]; }

  TargetDefinition defined() {
    bool has_run = false;
    const auto run_all = [&](Model& model) {
      run_data_blocks();
      declare_parameters();
      run_density(model);
      run_generated_quantities(model);
      has_run = true;
    };
    try {
      return define_model(run_all, record_, options_.compiler);
    } catch (const InputError& error) {
      if (!has_run) {
        throw;
      }
      throw InputError(fmt::format("{}: {}", program_->files.front().name, error.what()));
    }
  }

  /// A whole value is read faster than one that was written entry by entry, and threads can share
  /// it.
  void make_whole(Block name) {
    for (const Output& output : outputs_of(block(name), evaluator_)) {
      *output.quantity = output.quantity->value();
    }
  }

  void run_data_blocks() {
    read_data_block(block(kData), options_.infers_sizes, record_, evaluator_);
    const KnownKeys keys(keys_of({.seed = options_.seed, .step = kStepOfTransformedData}));
    evaluator_.settings.prints = true;
    run_block(block(kTransformedData), evaluator_);
    evaluator_.settings.prints = false;
    make_whole(kTransformedData);
  }

  void declare_parameters() {
    for (const Statement& declaration : block(kParameters)) {
      const DeclaredType& declared = declaration.declared.front();
      evaluator_.variables()[declaration.slot] = at_place(declared.at.through(declaration.at), [&] {
        const VariableInfo variable = {
            .name = declaration.name, .shape = evaluator_.shape_of(declared), .first_index = 1};
        const Support support = support_of(declared, variable.shape, evaluator_);
        return declare_parameter(record_, variable, support, order_of(support, declared.type));
      });
    }
    if (record_.dimension == 0) {
      throw InputError(
          fmt::format("{}: the program has no parameters, so there is nothing to sample",
                      program_->files.front().name));
    }
  }

  void run_density(Model& model) {
    evaluator_.terms = std::exchange(record_.terms, {});
    run_block(block(kTransformedParameters), evaluator_);
    for (const Statement& statement : block(kModel)) {
      evaluator_.run(statement);
    }
    record_.terms = evaluator_.terms;
    std::ranges::copy(evaluator_.rejections, std::back_inserter(record_.terms));

    for (const Output& output : outputs_of(block(kTransformedParameters), evaluator_)) {
      const Value value = output.quantity->value();
      const bool is_reported = options_.is_reported && options_.is_reported(output.name);
      at_place(output.at, [&] {
        return is_reported ? model.report(output.name, value) : model.generate(output.name, value);
      });
      if (value.size() > std::max(kLongestTransformedWithFigures, record_.dimension)) {
        without_figures_.push_back(output.name);
      }
    }
  }

  void run_generated_quantities(Model& model) {
    generated_ = generated_block(program_, evaluator_, record_.dimension);
    for (std::size_t i = 0; i < generated_.variables.size(); ++i) {
      const VariableInfo& variable = generated_.variables[i];
      // One that is run for each draw has only its name and its size in the record.
      model.generate(variable.name, generated_.function
                                        ? Quantity::filled(0, variable.shape).value()
                                        : generated_.values[i]);
      if (size_of(variable.shape) > kLongestGeneratedWithFigures) {
        without_figures_.push_back(variable.name);
      }
    }
  }

  /// The program gives the transformed parameters, and then the inputs of the block.
  void generate_for_each_draw(Generated& generated) const {
    std::vector<Value> outputs = record_.generated;
    outputs.resize(outputs.size() - generated_.variables.size());
    std::ranges::copy(generated_.inputs, std::back_inserter(outputs));
    generated.program = compile_for_host(outputs, record_.dimension);
    const int transformed = generated.count() - entry_count(generated_.variables);
    generated.passed_on = transformed;
    generated.function = [transformed, run = generated_.function](const std::vector<double>& given,
                                                                  const Occasion& occasion) {
      std::vector<double> entries = run(std::span(given).subspan(transformed), occasion);
      entries.insert(entries.begin(), given.begin(), given.begin() + transformed);
      return entries;
    };
  }

  const std::shared_ptr<const Program>& program_;
  const ModelOptions& options_;
  ModelRecord record_;
  Evaluator evaluator_;
  GeneratedBlock generated_;
  std::vector<std::string> without_figures_;
};

}  // namespace

std::shared_ptr<const Program> read_program(SourceFile file, const IncludeReader& read_include) {
  const auto program = std::make_shared<Program>(parse_program(std::move(file), read_include));
  check_program(*program);
  return program;
}

TargetDefinition define_stan_model(const std::shared_ptr<const Program>& program,
                                   const std::optional<NamedArrays>& data,
                                   const ModelOptions& options) {
  return ModelBuilder(program, data, options).build();
}

}  // namespace mchmc::detail::stan
