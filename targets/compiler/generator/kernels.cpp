#include "targets/compiler/generator/kernels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cuda/core/wide_sum.hpp"
#include "targets/compiler/ode/formulas_text.hpp"
#include "targets/compiler/ode/system.hpp"

namespace mchmc::detail {
namespace {

// These were fitted to GCC 12 and the interpreter on a Zen 3 core.
constexpr double kSecondsForThePrelude = 0.4;
constexpr double kSecondsPerKernel = 0.025;
constexpr double kSecondsPerStatement = 0.0006;
constexpr double kSecondsPerInlinedFormula = 0.008;
constexpr double kSecondsPerProduct = 0.08;
constexpr double kCyclesToReadAnInstruction = 30;
constexpr double kCyclesSavedPerEntry = 2;
constexpr double kSecondsPerSolver = 0.2;
constexpr double kCyclesSavedPerOdeStatement = 3;

constexpr double kMostSecondsToBuild = 2;
/// A solver is nearly all of its model's work, so the solvers have so much more.
constexpr double kMostSecondsForSolvers = 8;

double seconds_to_build(const Loop& loop) {
  using Kind = Statement::Kind;
  double seconds = kSecondsPerKernel;
  for (const Statement& statement : loop.statements) {
    const bool is_formula = statement.kind == Kind::kApply && loop.rows > 1 &&
                            !primitive::facts_of(statement.detail).is_cheap;
    const bool is_product =
        statement.kind == Kind::kRowProduct || statement.kind == Kind::kColumnProducts;
    seconds += is_product ? kSecondsPerProduct
                          : (is_formula ? kSecondsPerInlinedFormula : kSecondsPerStatement);
  }
  return seconds;
}

double cycles_saved_by_kernel(const Step& step) {
  const int all = step.section_ends[kSectionCount - 1];
  const int row_by_row = step.section_ends[kRowByRow] - step.section_ends[kBeforeCarries];
  const int blocks = (step.rows + kTermsPerBlock - 1) / kTermsPerBlock;
  return kCyclesToReadAnInstruction * (1.0 * all * blocks + 1.0 * row_by_row * step.rows) +
         kCyclesSavedPerEntry * all * step.rows;
}

}  // namespace

void KernelChooser::offer(const Loop& loop, Step& step, double calls, ProgramWriter& writer) {
  const double seconds = seconds_to_build(loop);
  if (kSecondsForThePrelude + seconds > kMostSecondsToBuild) {
    return;
  }
  add_call(kernel_text_of(loop, writer), step, seconds, calls * cycles_saved_by_kernel(step));
}

void KernelChooser::offer(const OdeAction& action, int first_register, Step& step, double calls,
                          ProgramWriter& writer) {
  const double seconds = kSecondsPerSolver + kSecondsPerStatement * compiled_length(action.code);
  const OdeWork work =
      work_of(action.code, action.system->relative_tolerance, action.arrays.time_count);
  add_call(kernel_text_of(action, first_register, writer), step, seconds,
           calls * kCyclesSavedPerOdeStatement * work.in_formulas);
}

void KernelChooser::add_call(KernelText text, Step& step, double seconds, double cycles_saved) {
  const Candidate fresh = {static_cast<int>(candidates_.size()), seconds, step.solves_ode != 0};
  Candidate& candidate = candidates_.try_emplace(std::move(text.body), fresh).first->second;
  candidate.cycles_saved += cycles_saved;
  candidate.calls.emplace_back(&step, std::move(text.arguments));
}

KernelSource KernelChooser::finish(ProgramWriter& writer) {
  using Entry = std::pair<const std::string, Candidate>;
  std::vector<const Entry*> ranked;
  for (const Entry& entry : candidates_) {
    ranked.push_back(&entry);
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const Entry* entry) {
    return entry->second.cycles_saved / entry->second.seconds_to_build;
  });
  KernelSource source = {.text = {}, .seconds_to_build = kSecondsForThePrelude};
  std::map<int, const Entry*> chosen;  // in an order that the sizes of the data do not change
  double left_for_loops = kMostSecondsToBuild - kSecondsForThePrelude;
  double left_for_solvers = kMostSecondsForSolvers;
  for (const Entry* entry : ranked) {
    double& left = entry->second.is_solver ? left_for_solvers : left_for_loops;
    if (entry->second.seconds_to_build <= left) {
      left -= entry->second.seconds_to_build;
      source.seconds_to_build += entry->second.seconds_to_build;
      source.cycles_saved += entry->second.cycles_saved;
      chosen[entry->second.order] = entry;
    }
  }

  std::string table;
  int number = 0;
  for (const auto& [order, entry] : chosen) {
    source.text += fmt::format("MCHMC_LOOP(loop{}) {{\n{}}}\n", number, entry->first);
    table += fmt::format("as_kernel<loop{}>, ", number);
    for (const auto& [step, arguments] : entry->second.calls) {
      step->kernel = number;
      step->arguments = writer.append(arguments);
    }
    ++number;
  }
  source.text += fmt::format("MCHMC_KERNELS({}nullptr)\n", table);
  return source;
}

}  // namespace mchmc::detail
