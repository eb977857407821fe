#include "mchmc/host/job/plan.hpp"

#include <fmt/core.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/ensemble/start.hpp"
#include "mchmc/host/files/npy.hpp"
#include "mchmc/host/files/table.hpp"
#include "mchmc/host/files/truth.hpp"
#include "mchmc/host/job/load_target.hpp"
#include "mchmc/host/job/names.hpp"
#include "mchmc/host/job/options.hpp"
#include "mchmc/host/tuning/preconditioner.hpp"

namespace mchmc::detail {
namespace {

// Not from the core count, so that a job gives the same numbers on any machine of its kind.
constexpr int kCpuChains = 256;
constexpr int kCudaChains = 4096;
constexpr double kDefaultAccuracy = 0.02;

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
  hardware.precision = job.precision == "double" ? Precision::kDouble : Precision::kFloat;
  return hardware;
}

Dynamics choose_dynamics(Job& job) {
  const bool follows_paper = fill(job.tuning, "ensemble") == "paper";
  Dynamics dynamics;
  dynamics.sampler =
      row_named(kSamplers, fill(job.sampler, follows_paper ? "mclmc" : "mams")).value;
  dynamics.integrator =
      row_named(kIntegrators, fill(job.integrator, follows_paper ? "leapfrog" : "minimal-norm"));
  dynamics.q = fill(job.hamiltonian, dynamics.is_adjusted() ? 1.0 : 0.0);
  if (dynamics.is_adjusted() && dynamics.is_weighted()) {
    throw InputError("mams always has --hamiltonian 1; for another, add --sampler mclmc");
  }
  if (dynamics.is_adjusted() && follows_paper) {
    throw InputError("--tuning paper is for the unadjusted samplers, and does not apply to mams");
  }
  if (dynamics.sampler == Sampler::kEsh && job.decoherence_length) {
    throw InputError("--decoherence-length does not apply to esh, which never decoheres");
  }
  return dynamics;
}

TuningRequest choose_tuning(Job& job, int dimension) {
  TuningRequest request = {
      .dynamics = choose_dynamics(job),
      .method = job.tuning == "paper" ? TuningMethod::kPaper : TuningMethod::kEnsemble,
      .step_size = job.step_size,
      .decoherence_length = job.decoherence_length,
      .steps = job.warmup,
      .accuracy = job.accuracy.value_or(kDefaultAccuracy)};
  // A length that the user gives is in the target's own units.
  const bool is_plain = job.tuning == "paper" || job.step_size || job.decoherence_length;
  if (job.warmup == 0 && (job.preconditioner == "diagonal" || job.preconditioner == "dense")) {
    throw InputError("a --preconditioner is fitted in warm-up, and --warmup 0 leaves none");
  }
  if (job.preconditioner == "dense" && dimension > kMostDenseDimensions) {
    throw InputError(fmt::format("--preconditioner dense is for at most {} dimensions, not {}",
                                 kMostDenseDimensions, dimension));
  }
  request.preconditioner =
      row_named(kPreconditioners, fill(job.preconditioner, is_plain ? "none" : "auto")).value;
  if (!job.steps) {
    job.accuracy = request.accuracy;
  }
  if (fill(job.precision, "auto") == "auto") {
    job.precision = "float";
    request.yields_to_rounding = true;
  }
  return request;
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

  const TuningRequest tuning = choose_tuning(job, target.definition.dimension);
  const Hardware hardware = choose_hardware(job);
  fill(job.chains, hardware.kind == BackendKind::kCuda ? kCudaChains : kCpuChains);
  const EnsembleOptions ensemble = {.chains = static_cast<int>(*job.chains),
                                    .seed = fill(job.seed, 0U),
                                    .q = tuning.dynamics.q,
                                    .hardware = hardware};
  return {std::move(job), std::move(target), std::move(starts), ensemble, tuning};
}

}  // namespace

Plan make_plan(const Job& job, const LogDensity& density) {
  check_options(job);
  Job filled = job;
  Target target = load_target(filled, density);
  return plan_checked(std::move(filled), std::move(target));
}

Plan make_plan(const Job& job, Target target) {
  check_options(job);
  return plan_checked(job, std::move(target));
}

Plan in_double(Plan plan) {
  plan.job.precision = "double";
  plan.ensemble.hardware.precision = Precision::kDouble;
  plan.tuning.yields_to_rounding = false;
  return plan;
}

bool start_as_planned(Ensemble& ensemble, const Plan& plan) {
  if (plan.starts) {
    const std::optional<int> bad_row = start_at(ensemble, *plan.starts);
    if (bad_row && !plan.tuning.yields_to_rounding) {
      throw InputError(
          fmt::format("{}: the density or its gradient is not finite at row {} of --init",
                      plan.job.init->string(), *bad_row + 1));
    }
    return !bad_row;
  }
  const bool started = start_at_random(ensemble);
  if (!started && !plan.tuning.yields_to_rounding) {
    throw RunError(
        fmt::format("the density or its gradient was not finite at any of {} random starts "
                    "for each chain; give a point where both are with --init",
                    kStartAttempts));
  }
  return started;
}

}  // namespace mchmc::detail
