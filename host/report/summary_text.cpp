// A summary as text for a person, and as CSV.

#include <fmt/format.h>

#include "host/report/figures.hpp"
#include "host/report/unwatched.hpp"

namespace mchmc {

using namespace detail;

namespace {

constexpr std::size_t kMostRowsShown = 60;
constexpr int kRowsAtEachEnd = 10;

/// The first and the last rows of a long table, with dots between.
std::string abridged_table(const std::vector<Parameter>& parameters, const char* kind) {
  if (parameters.size() <= kMostRowsShown) {
    return formatted(figures_of(parameters), TableFormat::kText);
  }
  std::vector<Parameter> ends(parameters.begin(), parameters.begin() + kRowsAtEachEnd);
  ends.insert(ends.end(), parameters.end() - kRowsAtEachEnd, parameters.end());
  std::string text = formatted(figures_of(ends), TableFormat::kText);
  std::size_t gap = 0;
  for (int line = 0; line <= kRowsAtEachEnd; ++line) {
    gap = text.find('\n', gap) + 1;
  }
  text.insert(gap, "...\n");
  return text + fmt::format("--out DIR or --json gives all {} {}\n", parameters.size(), kind);
}

}  // namespace

std::string detail::account_of_run(const Summary& summary) {
  const Job& job = summary.job;
  std::string text = account_of_unwatched(summary);
  text +=
      fmt::format("\n{}: {} with {}, {} chain{} in {} on {}\n", job.target.value_or("model"),
                  job.sampler.value_or("-"), job.integrator.value_or("-"), job.chains.value_or(0),
                  job.chains == 1 ? "" : "s", job.precision.value_or("-"), summary.hardware);
  text +=
      fmt::format("step size {:.3g}, decoherence length {}, preconditioner {}\n", summary.step_size,
                  shown("{:.3g}", summary.decoherence_length), summary.preconditioner);
  text += shown("acceptance {:.2f}, ", summary.acceptance_rate, "");
  text += shown("likely bias of variances {:.2g}%, ", 100 * summary.likely_variance_bias, "");
  text += fmt::format("failed steps {}, divergent steps {}\n", summary.failed_steps,
                      summary.divergent_steps);
  text += fmt::format("gradients a chain: {} in warm-up ({:.2f} s), {} in sampling ({:.2f} s)\n",
                      summary.warmup.gradients_per_chain, summary.warmup.seconds,
                      summary.sampling.gradients_per_chain, summary.sampling.seconds);
  if (!std::isnan(summary.log_evidence)) {
    text += fmt::format("log evidence {:.3f} ± {:.3f}\n", summary.log_evidence,
                        summary.log_evidence_error);
  }
  if (summary.generated_points > 0) {
    text += fmt::format("the figures of generated values are from {} points\n",
                        summary.generated_points);
  }
  return text + shown("error against the truth: b2 = {:.3g}\n", summary.b2, "");
}

std::string to_csv(const Summary& summary) {
  FigureTable table = figures_of(summary.parameters);
  mark_generated(summary, table);
  return formatted(table, TableFormat::kCsv);
}

std::string to_table(const Summary& summary) {
  const std::vector<Parameter>& all = summary.parameters;
  const auto first_generated = all.begin() + reported_count(summary);
  std::string text = abridged_table({all.begin(), first_generated}, "parameters");
  if (first_generated != all.end()) {
    text += "\ngenerated:\n" + abridged_table({first_generated, all.end()}, "generated values");
  }
  return text + account_of_run(summary);
}

}  // namespace mchmc
