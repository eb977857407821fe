#include "mchmc/host/job/plan.hpp"

#include "mchmc/host/ensemble/start.hpp"
#include "mchmc/host/files/in_file.hpp"
#include "mchmc/host/files/npy.hpp"
#include "mchmc/host/files/table.hpp"
#include "mchmc/host/files/truth.hpp"
#include "mchmc/host/job/load_target.hpp"
#include "mchmc/host/job/names.hpp"
#include "mchmc/host/job/options.hpp"

namespace mchmc::detail {
namespace {

// Not from the core count, so that a job gives the same numbers on any machine of its kind.
constexpr int kCpuChains = 256;
constexpr int kCudaChains = 4096;
constexpr int kDefaultSteps = 10000;

void check_options(const Job& job) {
  for (const Option& option : job_options()) {
    option.check(job, option.flag());
  }
}

template <class T, class Default>
const T& fill(std::optional<T>& member, const Default& value) {
  if (!member) {
    member = value;
  }
  return *member;
}

Hardware choose_hardware(Job& job) {
  Hardware hardware;
  hardware.device = static_cast<int>(job.device.value_or(0));
  hardware.threads = static_cast<int>(job.threads.value_or(0));
  if (fill(job.backend, "auto") == "auto") {
    // Whoever names a device wants to hear why it does not work.
    job.backend = job.device || !cuda_obstacle(hardware.device) ? "cuda" : "cpu";
  }
  if (job.backend == "cpu" && job.device) {
    throw InputError("--device chooses a GPU, and does not apply to --backend cpu");
  }
  hardware.kind = job.backend == "cuda" ? BackendKind::kCuda : BackendKind::kCpu;
  hardware.precision =
      fill(job.precision, "float") == "float" ? Precision::kFloat : Precision::kDouble;
  return hardware;
}

TuningRequest choose_tuning(Job& job) {
  fill(job.tuning, "paper");
  Dynamics dynamics;
  dynamics.sampler = row_named(kSamplers, fill(job.sampler, "mclmc")).value;
  dynamics.integrator = row_named(kIntegrators, fill(job.integrator, "leapfrog"));
  dynamics.q = fill(job.hamiltonian, 0.0);
  if (dynamics.sampler == Sampler::kEsh && job.decoherence_length) {
    throw InputError("--decoherence-length does not apply to esh, which never decoheres");
  }
  return {dynamics, job.step_size, job.decoherence_length, job.warmup};
}

Plan plan_checked(Job job, Target target) {
  if (job.truth) {
    target.definition.truth = read_truth(*job.truth, target.definition.names);
  }
  std::optional<NumberTable> starts;
  if (job.init) {
    starts =
        job.init->extension() == ".npy" ? read_npy_table(*job.init) : read_number_table(*job.init);
    if (starts->rows > 1) {
      fill(job.chains, starts->rows);
    }
  }

  const TuningRequest tuning = choose_tuning(job);
  const Hardware hardware = choose_hardware(job);
  fill(job.steps, kDefaultSteps);
  fill(job.chains, hardware.kind == BackendKind::kCuda ? kCudaChains : kCpuChains);
  const EnsembleOptions ensemble = {.chains = static_cast<int>(*job.chains),
                                    .seed = fill(job.seed, 0U),
                                    .q = tuning.dynamics.q,
                                    .hardware = hardware};
  return {std::move(job), std::move(target), std::move(starts), ensemble, tuning};
}

}  // namespace

Plan make_plan(const Job& job) {
  check_options(job);
  Job filled = job;
  Target target = load_target(filled);
  return plan_checked(std::move(filled), std::move(target));
}

Plan make_plan(const Job& job, Target target) {
  check_options(job);
  return plan_checked(job, std::move(target));
}

Ensemble started_ensemble(const Plan& plan) {
  Ensemble ensemble(plan.target, plan.ensemble);
  if (plan.starts) {
    in_file(*plan.job.init, [&] { start_at(ensemble, *plan.starts); });
  } else {
    start_at_random(ensemble);
  }
  return ensemble;
}

}  // namespace mchmc::detail
