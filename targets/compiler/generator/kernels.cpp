#include "targets/compiler/generator/kernels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cuda/core/wide_sum.hpp"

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

constexpr double kMostSecondsToBuild = 2;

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
  KernelText text = kernel_text_of(loop, writer);
  const Candidate fresh = {static_cast<int>(candidates_.size()), seconds};
  Candidate& candidate = candidates_.try_emplace(std::move(text.body), fresh).first->second;
  candidate.cycles_saved += calls * cycles_saved_by_kernel(step);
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
  for (const Entry* entry : ranked) {
    if (source.seconds_to_build + entry->second.seconds_to_build <= kMostSecondsToBuild) {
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
