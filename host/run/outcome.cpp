#include "host/run/outcome.hpp"

#include <algorithm>

#include "host/diagnostics/error_measures.hpp"
#include "host/diagnostics/step_errors.hpp"
#include "host/job/job_record.hpp"
#include "host/job/names.hpp"
#include "host/run/advice.hpp"
#include "host/run/warnings.hpp"

namespace mchmc::detail {
namespace {

void describe_dynamics(const Tuned& tuned, const Tallies& tallies, int dimension,
                       Summary& summary) {
  const Dynamics& dynamics = tuned.dynamics;
  summary.preconditioner = name_in(kPreconditioners, tuned.preconditioner);
  summary.step_size = dynamics.step_size;
  summary.decoherence_length =
      dynamics.sampler == Sampler::kEsh ? NAN : dynamics.decoherence_length;
  summary.energy_error_variance_per_dim = tallies.energy_error_variance() / dimension;
  summary.failed_steps = std::llround(tallies[kFailedMoves]);
  summary.divergent_steps = std::llround(tallies[kDivergentMoves]);
  if (dynamics.is_adjusted()) {
    summary.acceptance_rate = tallies[kAcceptance] / tallies.moves();
  } else {
    summary.likely_variance_bias = bias_at_energy_variance(summary.energy_error_variance_per_dim);
  }
}

void describe_parameters(const Plan& plan, const Sampled& sampled, Outcome& outcome) {
  const TargetDefinition& target = plan.definition();
  const Estimates& estimates = sampled.estimates;
  const Eigen::ArrayXd second_moment = estimates.moments.second_moment();
  outcome.summary.variables = variables_with_generated(target);
  if (!plan.inputs->truth.empty()) {
    outcome.summary.b2 = b2_error(second_moment, plan.inputs->truth);
  }
  for (Eigen::Index i = 0; i < second_moment.size(); ++i) {
    outcome.summary.parameters.push_back(
        parameter_from(plan.name_of_watched(i), estimates, i, sampled.histograms[i]));
  }
  add_unwatched(target.names, plan.watched().reported, sampled.moments_of_all, outcome.summary);
}

void add_notes(const Plan& plan, const Sampled& sampled, Summary& summary) {
  if (const std::vector<int> rare = sampled.values_of(ValueKind::kRareEvent); !rare.empty()) {
    summary.notes.push_back(names_of(plan, rare) +
                            " nearly always had one value: the mean is held to the accuracy, and "
                            "the sd rests on the few exceptions");
  }
  std::vector<int> unseen = sampled.values_of(ValueKind::kConstant);
  std::erase_if(unseen, [&](int i) { return summary.parameters[i].sd > 0; });
  if (!unseen.empty() && unseen.size() < summary.parameters.size()) {
    summary.notes.push_back(names_of(plan, unseen) +
                            " never varied: a constant, or an event too rare to be seen");
  }
}

}  // namespace

Parameter parameter_from(std::string name, const Estimates& estimates, Eigen::Index i,
                         const Histogram& histogram) {
  const double mean = estimates.moments.mean[i];
  const double variance = estimates.moments.variance[i];
  const auto quantile_at = [&](double share) {
    return estimates.is_constant(i) ? quantile(histogram.examples, 0.5) : histogram.quantile(share);
  };
  return {.name = std::move(name),
          .mean = mean,
          .sd = std::sqrt(variance),
          .second_moment = variance + square(mean),
          .mcse_mean = estimates.mcse_mean[i],
          .mcse_sd = estimates.mcse_sd[i],
          .ess = estimates.ess[i],
          .rhat = estimates.rhat[i],
          .q05 = quantile_at(0.05),
          .q50 = quantile_at(0.5),
          .q95 = quantile_at(0.95)};
}

void add_unwatched(const EntryNames& names, const std::vector<int>& watched, const Moments& moments,
                   Summary& summary) {
  for (const EntryNames::Block& block : names.blocks) {
    const int count = block.end - block.first;
    const auto watched_count = std::ranges::lower_bound(watched, block.end) -
                               std::ranges::lower_bound(watched, block.first);
    if (watched_count < count) {
      const double* means = moments.mean.data() + block.first;
      const Eigen::ArrayXd sds = moments.variance.segment(block.first, count).sqrt();
      summary.unwatched.push_back(
          {block.variable.name, {means, means + count}, {sds.begin(), sds.end()}});
    }
  }
}

Outcome outcome_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled, int dimension) {
  Outcome outcome = {
      .summary = {}, .warmup_course = tuned.course, .histograms = sampled.histograms};
  Summary& summary = outcome.summary;
  summary.job = job_to_repeat(plan);
  summary.notes = plan.remarks.notes;
  summary.codings = plan.remarks.codings;
  summary.data = plan.definition().data;
  summary.axes = plan.definition().axes;
  summary.steps = sampled.steps;
  if (sampled.is_prolonged && sampled.is_finished) {
    summary.job.steps = sampled.steps;  // so that the job repeats the run
  }
  summary.drawn_parameters = names_with_generated(plan.definition()).at(plan.output.kept);
  describe_dynamics(tuned, sampled.tallies, dimension, summary);
  describe_parameters(plan, sampled, outcome);
  summary.warnings = warnings_of(plan, tuned, sampled, summary);
  add_notes(plan, sampled, summary);
  return outcome;
}

}  // namespace mchmc::detail
