#include "mchmc/host/run/run.hpp"

#include <fmt/core.h>

#include "mchmc/cuda/core/errors.hpp"
#include "mchmc/host/diagnostics/error_measures.hpp"
#include "mchmc/host/diagnostics/moments.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/run/phase.hpp"
#include "mchmc/host/tuning/paper.hpp"

namespace mchmc::detail {
namespace {

Draws no_draws(const Plan& plan) {
  return {plan.ensemble.chains, static_cast<int>(plan.target.definition.names.size()),
          plan.ensemble.hardware.precision};
}

Dynamics warm_up(Ensemble& ensemble, const Plan& plan, const ProgressListener& listener,
                 Summary& summary) {
  const Phase phase(ensemble, "warm-up", plan.job.warmup, listener);
  Dynamics dynamics = tune_as_in_paper(ensemble, plan.tuning).dynamics;
  dynamics.reference_log_density = median_log_density(ensemble);
  take_tallies(ensemble);
  summary.warmup = {ensemble.gradients(), phase.seconds()};
  return dynamics;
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
  check_draws(plan);
  Ensemble ensemble = started_ensemble(plan);
  Summary summary;
  summary.job = plan.job;
  summary.hardware = ensemble.backend().description();
  const Dynamics dynamics = warm_up(ensemble, plan, listener, summary);

  const std::int64_t steps = *plan.job.steps;
  const std::int64_t wanted_draws = plan.job.draws.value_or(0);
  const Phase phase(ensemble, "sampling", steps, listener);
  const Eigen::ArrayXd centre = begin_moments(ensemble, dynamics);
  Draws draws = no_draws(plan);
  Tallies tallies;
  for (std::int64_t done = 0; done < steps;) {
    const std::int64_t block_end = std::min(steps, (done / kStepsPerFold + 1) * kStepsPerFold);
    const std::int64_t next_draw =
        draws.count() < wanted_draws ? (draws.count() + 1) * (steps / wanted_draws) : steps + 1;
    const std::int64_t stop = std::min(block_end, next_draw);
    ensemble.advance(dynamics, static_cast<int>(stop - done), Record::kMoments);
    done = stop;
    if (done == next_draw) {
      draws.add(ensemble, dynamics);
    }
    if (done == block_end) {
      ensemble.backend().apply(Fold{});
      tallies += take_tallies(ensemble);
    }
  }
  const Moments moments = recorded_sums(ensemble).moments(centre);
  summary.sampling = {phase.gradients_per_chain(), phase.seconds()};

  summary.step_size = dynamics.step_size;
  summary.decoherence_length =
      dynamics.sampler == Sampler::kEsh ? NAN : dynamics.decoherence_length;
  summary.energy_error_variance_per_dim = tallies.energy_error_variance() / ensemble.dimension();
  summary.failed_steps = std::llround(tallies.failed_steps);
  const TargetDefinition& target = plan.target.definition;
  const Eigen::ArrayXd second_moment = moments.second_moment();
  if (!target.truth.empty()) {
    summary.b2 = b2_error(second_moment, target.truth);
  }
  for (Eigen::Index i = 0; i < second_moment.size(); ++i) {
    summary.parameters.push_back(
        {target.names[i], moments.mean[i], std::sqrt(moments.variance[i]), second_moment[i]});
  }
  return {std::move(summary), std::move(draws)};
}

}  // namespace mchmc::detail
