#include "targets/compiler/compile.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "targets/compiler/centring/recentre.hpp"
#include "targets/compiler/device/packed_procedures.hpp"
#include "targets/compiler/generator/kernels.hpp"
#include "targets/compiler/graph/cost.hpp"
#include "targets/compiler/interpreter/assemble.hpp"
#include "targets/compiler/loops/loop_passes.hpp"
#include "targets/compiler/ode/system.hpp"
#include "targets/compiler/passes/graph_passes.hpp"

namespace mchmc::detail {
namespace {

/// The values are reported once a move, which takes several gradients.
constexpr double kReportsPerGradient = 0.1;

// These two are choices within a step that is required, and so stand in no table.
constexpr std::string_view kFuseRows = "fuse_rows";
constexpr std::string_view kReuseBuffers = "reuse_buffers";

class Pipeline {
 public:
  Pipeline(const CompilerOptions& options, int dimension)
      : options_(options), dimension_(dimension) {}

  Graph in_rows(const std::vector<Value>& values, Roots roots) const {
    Graph graph = graph_of(values);
    tell("trace", graph);
    run(kPassesToRows, graph, roots);
    return tidied(std::move(graph), roots);
  }

  Graph in_fewer_rows(Graph terms) const {
    run(kPassesToFewerRows, terms, Roots::kTerms);
    return tidied(std::move(terms), Roots::kTerms);
  }

  Graph tidied(Graph graph, Roots roots) const {
    run(kTidyingPasses, graph, roots);
    return graph;
  }

  Procedure procedure_of(const Graph& graph, Roots roots) const {
    Procedure procedure = to_loops(graph, roots, dimension_, is_on(kFuseRows));
    tell(kFuseRows, procedure);
    if (roots == Roots::kTerms) {
      differentiate(procedure, dimension_);
      tell("differentiate", procedure);
    }
    run(kLoopPasses, procedure, roots);
    place_buffers(procedure, is_on(kReuseBuffers));
    tell(kReuseBuffers, procedure);
    return procedure;
  }

  int dimension() const { return dimension_; }

 private:
  bool is_on(std::string_view pass) const { return !options_.skipped.contains(pass); }

  template <class Form>
  void tell(std::string_view pass, const Form& form) const {
    if (options_.listener) {
      options_.listener(pass, to_text(form));
    }
  }

  template <class Form, std::size_t Count>
  void run(const std::array<Pass<Form>, Count>& passes, Form& form, Roots roots) const {
    for (const Pass<Form>& pass : passes) {
      if (is_on(pass.name) && (roots == Roots::kTerms || !pass.is_only_for_terms)) {
        pass.run(form);
        tell(pass.name, form);
      }
    }
  }

  const CompilerOptions& options_;
  int dimension_;
};

/// A routine for each procedure. With `kernels`, also the source of those.
Program assembled(const std::vector<Procedure>& procedures, KernelSource* kernels,
                  const std::vector<double>& settings = {}) {
  ProgramWriter writer;
  writer.program().reals = settings;
  std::vector<Routine> routines(procedures.size());
  writer.append(routines);
  KernelChooser chooser;
  std::vector<std::vector<Step>> steps(procedures.size());
  for (std::size_t r = 0; r < procedures.size(); ++r) {
    const Procedure& procedure = procedures[r];
    writer.begin(procedure);
    writer.program().workspace = std::max(writer.program().workspace, procedure.workspace);
    steps[r].reserve(procedure.actions.size());
    for (const Action& action : procedure.actions) {
      Step& step = steps[r].emplace_back(assemble(action, procedure.workspace, writer));
      const double calls = r == 0 ? 1 : kReportsPerGradient;
      if (kernels != nullptr && std::holds_alternative<Loop>(action)) {
        chooser.offer(std::get<Loop>(action), step, calls, writer);
      } else if (kernels != nullptr && std::holds_alternative<OdeAction>(action)) {
        chooser.offer(std::get<OdeAction>(action), procedure.workspace, step, calls, writer);
      }
    }
  }
  if (kernels != nullptr) {
    *kernels = chooser.finish(writer);
    kernels->packed_procedures = packed(procedures, writer);
    kernels->setting_count = static_cast<int>(settings.size());
  }
  for (std::size_t r = 0; r < procedures.size(); ++r) {
    routines[r] = {writer.append(steps[r]), static_cast<int>(steps[r].size())};
  }
  std::memcpy(writer.program().integers.data(), routines.data(), routines.size() * sizeof(Routine));
  return std::move(writer.program());
}

double tightest_ode_tolerance(const Graph& graph) {
  double tightest = HUGE_VAL;
  for (const NodePointer& node : nodes_of(graph)) {
    if (node->kind == Node::Kind::kOde) {
      tightest = std::min(tightest, node->data().ode->relative_tolerance);
    }
  }
  return tightest;
}

/// The procedures are those of the terms, and of the reported values.
DensityProgram density_program(const std::vector<Procedure>& procedures, const Cost& cost,
                               const std::vector<double>& settings = {}) {
  KernelSource kernels;
  Program program = assembled(procedures, &kernels, settings);
  return {std::move(program), std::move(kernels), cost};
}

CentredForm centred_form(const Pipeline& pipeline, Recentring recentring, const Graph& terms,
                         const Graph& reported) {
  const std::vector<double> settings = recentring.settings_as_written();
  const auto for_host = [&](const Graph& outputs) {
    int output_count = 0;
    for (const Root& root : outputs.roots) {
      output_count += root.count;
    }
    const Graph graph = pipeline.tidied(outputs, Roots::kOutputs);
    auto [workspace, reals, integers] =
        assembled({pipeline.procedure_of(graph, Roots::kOutputs)}, nullptr, settings);
    return HostProgram{0, output_count, workspace, std::move(reals), std::move(integers)};
  };
  const Graph new_terms = pipeline.tidied(recentring.of_terms(terms), Roots::kTerms);
  const Graph new_reported = pipeline.tidied(recentring.of_outputs(reported), Roots::kOutputs);
  std::vector<Procedure> procedures;
  procedures.push_back(pipeline.procedure_of(new_terms, Roots::kTerms));
  procedures.push_back(pipeline.procedure_of(new_reported, Roots::kOutputs));
  return {density_program(procedures, cost_of(new_terms, pipeline.dimension()), settings),
          {recentring.effects(), for_host(recentring.to_written(pipeline.dimension())),
           for_host(recentring.frames())}};
}

}  // namespace

CompilerOptions CompilerOptions::from_environment() {
  const char* setting = std::getenv("MCHMC_PRINT_IR");
  if (setting == nullptr || *setting == '\0' || std::string_view(setting) == "0") {
    return {};
  }
  return {.listener = [](std::string_view pass, const std::string& text) {
    fmt::print(stderr, "== {}\n{}", pass, text);
  }};
}

std::set<std::string_view> optional_passes() {
  std::set<std::string_view> names = {kFuseRows, kReuseBuffers};
  const auto add = [&](const auto& passes) {
    for (const auto& pass : passes) {
      if (!pass.is_required) {
        names.insert(pass.name);
      }
    }
  };
  add(kPassesToRows);
  add(kPassesToFewerRows);
  add(kTidyingPasses);
  add(kLoopPasses);
  return names;
}

CompiledDensityProgram compile_density(const std::vector<Value>& terms,
                                       const std::vector<Value>& reported, int dimension,
                                       const CompilerOptions& options) {
  const Pipeline pipeline(options, dimension);
  Graph of_terms = pipeline.in_rows(terms, Roots::kTerms);
  auto [hierarchies, fixed_priors] = find_hierarchies(of_terms, dimension);
  of_terms = pipeline.in_fewer_rows(std::move(of_terms));
  std::vector<Procedure> procedures;
  procedures.push_back(pipeline.procedure_of(of_terms, Roots::kTerms));
  const Graph of_reported = pipeline.in_rows(reported, Roots::kOutputs);
  procedures.push_back(pipeline.procedure_of(of_reported, Roots::kOutputs));
  CompiledDensityProgram compiled = {
      .written = density_program(procedures, cost_of(of_terms, dimension)),
      .centred = {},
      .fixed_priors = std::move(fixed_priors),
      .log_density_constant = of_terms.constant,
      .ode_tolerance =
          std::min(tightest_ode_tolerance(of_terms), tightest_ode_tolerance(of_reported))};
  if (options.listener) {
    options.listener("kernels", compiled.written.kernels.text);
  }
  if (!hierarchies.empty()) {
    if (options.listener) {
      options.listener("hierarchies", to_text(hierarchies));
    }
    const CompilerOptions quiet = {options.skipped};
    compiled.centred = centred_form(Pipeline(quiet, dimension), Recentring(std::move(hierarchies)),
                                    of_terms, of_reported);
  }
  return compiled;
}

Program compile_outputs(const std::vector<Value>& values, int dimension) {
  const CompilerOptions options;
  const Pipeline pipeline(options, dimension);
  return assembled(
      {pipeline.procedure_of(pipeline.in_rows(values, Roots::kOutputs), Roots::kOutputs)}, nullptr);
}

}  // namespace mchmc::detail
