#include "targets/compiler/compile.hpp"

#include <fmt/format.h>

#include <cstdlib>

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

class Pipeline {
 public:
  Pipeline(const CompilerOptions& options, int dimension)
      : options_(options), dimension_(dimension) {}

  Graph optimised(const std::vector<Value>& values, Roots roots) const {
    Graph graph = graph_of(values);
    const auto tidy = [&] {
      run("simplify", simplify, graph);
      if (roots == Roots::kTerms) {
        run("distribute_terms", distribute_terms, graph);
      }
    };
    tell("trace", graph);
    if (roots == Roots::kTerms) {
      run("distribute_terms", distribute_terms, graph);
    }
    run("find_scans", find_scans, graph);
    run("simplify", simplify, graph);
    run("roll_up", roll_up, graph);
    tidy();
    if (roots == Roots::kTerms) {
      run("reduce_squares", reduce_squares, graph);
      run("merge_rows", merge_rows, graph);
      // A loop over groups may have left a few rows of each.
      run("roll_up", roll_up, graph);
      tidy();
    }
    return graph;
  }

  Procedure procedure_of(const Graph& graph, Roots roots) const {
    Procedure procedure = to_loops(graph, roots, dimension_, is_on("fuse_rows"));
    tell("fuse_rows", procedure);
    if (roots == Roots::kTerms) {
      run(
          "differentiate", [&](Procedure& each) { differentiate(each, dimension_); }, procedure);
      run("relax_products", relax_products, procedure);
    }
    run("clear_buffers", clear_buffers, procedure);
    run("merge_scalar_loops", merge_scalar_loops, procedure);
    place_buffers(procedure, is_on("reuse_buffers"));
    tell("reuse_buffers", procedure);
    return procedure;
  }

 private:
  bool is_on(std::string_view pass) const { return !options_.skipped.contains(pass); }

  template <class Form>
  void tell(std::string_view pass, const Form& form) const {
    if (options_.listener) {
      options_.listener(pass, to_text(form));
    }
  }

  template <class Pass, class Form>
  void run(std::string_view name, Pass pass, Form& form) const {
    if (is_on(name)) {
      pass(form);
      tell(name, form);
    }
  }

  const CompilerOptions& options_;
  int dimension_;
};

/// A routine for each procedure. With `kernels`, also the source of those.
Program assembled(const std::vector<Procedure>& procedures, KernelSource* kernels) {
  ProgramWriter writer;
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
  }
  for (std::size_t r = 0; r < procedures.size(); ++r) {
    routines[r] = {writer.append(steps[r]), static_cast<int>(steps[r].size())};
  }
  std::memcpy(writer.program().integers.data(), routines.data(), routines.size() * sizeof(Routine));
  return std::move(writer.program());
}

double tightest_ode_tolerance(const std::vector<Procedure>& procedures) {
  double tightest = HUGE_VAL;
  for (const Procedure& procedure : procedures) {
    for (const Action& action : procedure.actions) {
      if (const auto* ode = std::get_if<OdeAction>(&action)) {
        tightest = std::min(tightest, ode->system->relative_tolerance);
      }
    }
  }
  return tightest;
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

const std::vector<std::string_view>& optional_passes() {
  static const std::vector<std::string_view> names = {
      "distribute_terms",   "find_scans",   "simplify",  "roll_up",
      "reduce_squares",     "merge_rows",   "fuse_rows", "relax_products",
      "merge_scalar_loops", "reuse_buffers"};
  return names;
}

CompiledDensityProgram compile_density(const std::vector<Value>& terms,
                                       const std::vector<Value>& reported, int dimension,
                                       const CompilerOptions& options) {
  const Pipeline pipeline(options, dimension);
  const Graph graph = pipeline.optimised(terms, Roots::kTerms);
  std::vector<Procedure> procedures;
  procedures.push_back(pipeline.procedure_of(graph, Roots::kTerms));
  procedures.push_back(
      pipeline.procedure_of(pipeline.optimised(reported, Roots::kOutputs), Roots::kOutputs));
  KernelSource kernels;
  Program program = assembled(procedures, &kernels);
  if (options.listener) {
    options.listener("kernels", kernels.text);
  }
  return {std::move(program), std::move(kernels), cost_of(graph, dimension), graph.constant,
          tightest_ode_tolerance(procedures)};
}

Program compile_outputs(const std::vector<Value>& values, int dimension) {
  const CompilerOptions options;
  const Pipeline pipeline(options, dimension);
  return assembled(
      {pipeline.procedure_of(pipeline.optimised(values, Roots::kOutputs), Roots::kOutputs)},
      nullptr);
}

}  // namespace mchmc::detail
