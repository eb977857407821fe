#include "host/job/job_record.hpp"

#include <fmt/format.h>

#include "host/job/names.hpp"

namespace mchmc::detail {
namespace {

Job with_defaults_of_sampler(const Plan& plan) {
  const TuningRequest& tuning = plan.sampler.tuning;
  Job job = *plan.asked;
  job.dim = plan.target().sizes.dimension;
  job.kappa = plan.target().sizes.kappa;
  job.sampler = name_in(kSamplers, tuning.dynamics.sampler);
  if (!job.hamiltonian && tuning.dynamics.kinetics == Kinetics::kPowerLaw) {
    job.hamiltonian = fmt::format("{:g}", tuning.dynamics.q);
  }
  job.integrator = tuning.dynamics.integrator.name;
  job.chains = plan.sampler.chains;
  job.seed = plan.sampler.seed;
  job.accuracy = tuning.accuracy;
  job.tuning = tuning.method == TuningMethod::kPaper ? "paper" : "ensemble";
  job.preconditioner = name_in(kPreconditioners, tuning.preconditioner);
  if (tuning.tempering == Tempering::kOn) {
    job.tempering = "on";
  }
  job.centring.reset();
  if (plan.target().centred) {
    job.centring = plan.sampler.centres ? "auto" : "off";
  }
  return job;
}

}  // namespace

Job job_to_resume(const Plan& plan) {
  Job job = with_defaults_of_sampler(plan);
  job.backend = job.backend.value_or("auto");
  job.precision = job.precision.value_or("auto");
  if (plan.sampled_target().definition.is_traced && plan.hardware.engine == Engine::kCompiled) {
    job.engine = "compiled";  // so that it goes on with the same bits
  }
  job.out.reset();
  job.force.reset();
  job.max_seconds.reset();
  job.device.reset();
  job.threads.reset();
  return job;
}

Job job_to_repeat(const Plan& plan) {
  Job job = with_defaults_of_sampler(plan);
  job.backend = name_in(kBackends, plan.hardware.kind);
  job.precision = name_in(kPrecisions, plan.hardware.precision);
  job.engine = name_in(kEngines, plan.hardware.engine);
  return job;
}

}  // namespace mchmc::detail
