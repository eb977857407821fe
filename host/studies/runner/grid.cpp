#include "host/studies/runner/grid.hpp"

#include <fmt/format.h>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/names.hpp"
#include "host/run/planned_start.hpp"
#include "host/studies/runner/subjects.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {
namespace {

EnsembleOptions options_for(const Plan& plan, std::size_t chains, int stream) {
  EnsembleOptions options = plan.ensemble_options();
  options.chains = static_cast<int>(chains);
  options.seed += static_cast<std::uint64_t>(stream) << 40U;
  return options;
}

}  // namespace

Plan plan_of(Job job, const Method& method, bool quick) {
  job.sampler = method.sampler;
  job.integrator = method.integrator;
  job.hamiltonian = method.hamiltonian;
  job.tuning = "paper";
  job.precision = job.precision.value_or("float");
  if (quick) {
    job.warmup = kQuickWarmUp;
  }
  return plan_with_truth(job);
}

Pilot run_pilot(const Plan& plan, int chains, int stream, const ProgressListener& listener) {
  Ensemble ensemble(plan.target(), options_for(plan, chains, stream));
  const Phase phase(ensemble, "tuning", std::nullopt, listener);
  start_as_planned(ensemble, plan);
  Dynamics dynamics = warm_up(ensemble, plan.sampler.tuning).dynamics;
  dynamics.reference_log_density = median_log_density(ensemble);
  const Rows position = {ensemble.layout().position.first, ensemble.target_dimension()};
  return {dynamics, read_columns(ensemble, position, chains), ensemble.gradients()};
}

Grid::Grid(const Plan& plan, const std::vector<Setting>& settings, int seeds, int stream,
           const ProgressListener& listener, const Eigen::ArrayXXd& starts)
    : label_(fmt::format("{}, {}", plan.target_name(),
                         name_in(kSamplers, plan.sampler.tuning.dynamics.sampler))),
      ensemble_(plan.target(), options_for(plan, settings.size() * seeds, stream)),
      phase_(ensemble_, label_, std::nullopt, listener) {
  if (starts.size() == 0) {
    start_as_planned(ensemble_, plan);
  } else {
    start_at(ensemble_, table_of_points(starts));
  }

  std::vector<double> step_sizes;
  std::vector<double> lengths;
  for (const Setting& setting : settings) {
    step_sizes.insert(step_sizes.end(), seeds, setting.step_size);
    lengths.insert(lengths.end(), seeds, setting.length);
  }
  ensemble_.scale_chains(step_sizes, lengths);
}

Dynamics Grid::unit_dynamics(Dynamics others) {
  others.step_size = 1;
  others.decoherence_length = 1;
  return others;
}

}  // namespace mchmc::detail
