#include "mchmc/host/run/run.hpp"

#include <fmt/core.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/diagnostics/error_measures.hpp"
#include "mchmc/host/diagnostics/step_errors.hpp"
#include "mchmc/host/job/names.hpp"
#include "mchmc/host/run/warnings.hpp"
#include "mchmc/host/tuning/warm_up.hpp"

namespace mchmc::detail {
namespace {

Draws no_draws(const Plan& plan) {
  return {plan.ensemble.chains, static_cast<int>(plan.target.definition.names.size()),
          plan.ensemble.hardware.precision};
}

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

void describe_parameters(const TargetDefinition& target, const Sampled& sampled, Outcome& outcome) {
  const Estimates& estimates = sampled.estimates;
  const Eigen::ArrayXd second_moment = estimates.moments.second_moment();
  if (!target.truth.empty()) {
    outcome.summary.b2 = b2_error(second_moment, target.truth);
  }
  for (Eigen::Index i = 0; i < second_moment.size(); ++i) {
    const auto counts = sampled.histograms.begin() + i * kBins;
    const Histogram& histogram = outcome.histograms.emplace_back(
        Histogram{{counts, counts + kBins}, sampled.frame.centre[i], sampled.frame.scale[i]});
    const double mean = estimates.moments.mean[i];
    const double sd = std::sqrt(estimates.moments.variance[i]);
    const auto quantile_at = [&](double share) {
      return sd == 0 ? mean : histogram.quantile(share);
    };
    outcome.summary.parameters.push_back({.name = target.names[i],
                                          .mean = mean,
                                          .sd = sd,
                                          .second_moment = second_moment[i],
                                          .mcse_mean = estimates.mcse_mean[i],
                                          .mcse_sd = estimates.mcse_sd[i],
                                          .ess = estimates.ess[i],
                                          .rhat = estimates.rhat[i],
                                          .q05 = quantile_at(0.05),
                                          .q50 = quantile_at(0.5),
                                          .q95 = quantile_at(0.95)});
  }
}

/// Nothing, if the plan yields to rounding and its precision is too low. `warmup` grows by what
/// was spent either way.
std::optional<Outcome> attempt(const Plan& plan, const ProgressListener& listener,
                               PhaseCost& warmup) {
  check_draws(plan);
  Ensemble ensemble(plan.target, plan.ensemble);
  std::optional<Tuned> tuned;
  {
    const Phase phase(ensemble, "warm-up", plan.job.warmup, listener);
    if (start_as_planned(ensemble, plan)) {
      tuned = warm_up(ensemble, plan.tuning);
    }
    warmup.gradients_per_chain += phase.gradients_per_chain();
    warmup.seconds += phase.seconds();
  }
  if (!tuned || (tuned->is_spoilt_by_rounding && plan.tuning.yields_to_rounding)) {
    return std::nullopt;
  }

  Outcome outcome{
      .summary = {}, .draws = no_draws(plan), .warmup_course = tuned->course, .histograms = {}};
  Phase phase(ensemble, "sampling", plan.job.steps, listener);
  const Sampled sampled = sample(ensemble, plan, *tuned, phase, outcome.draws);

  Summary& summary = outcome.summary;
  summary.job = plan.job;
  if (sampled.prolonged_for_draws) {
    summary.job.steps = sampled.steps;  // the job is written without its draws
  }
  summary.hardware = ensemble.backend().description();
  summary.warmup = warmup;
  summary.sampling = {phase.gradients_per_chain(), phase.seconds()};
  describe_dynamics(*tuned, sampled.tallies, ensemble.dimension(), summary);
  describe_parameters(plan.target.definition, sampled, outcome);
  summary.warnings = warnings_of(plan, *tuned, sampled, summary);
  return outcome;
}

}  // namespace

void check_draws(const Plan& plan) {
  const Job& job = plan.job;
  if (!job.draws) {
    return;
  }
  no_draws(plan).require_room(*job.draws, job.out);
  if (job.steps && *job.draws > *job.steps) {
    throw InputError(
        fmt::format("--draws {} needs at least as many --steps, not {}", *job.draws, *job.steps));
  }
}

Outcome run(const Plan& plan, const ProgressListener& listener) {
  PhaseCost warmup;
  std::optional<Outcome> outcome = attempt(plan, listener, warmup);
  return *(outcome ? std::move(outcome) : attempt(in_double(plan), listener, warmup));
}

}  // namespace mchmc::detail
