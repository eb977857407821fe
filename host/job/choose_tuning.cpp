#include "host/job/choose_tuning.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/files/text.hpp"
#include "host/job/names.hpp"
#include "host/tempering/tempering.hpp"
#include "host/tuning/preconditioner.hpp"

namespace mchmc::detail {
namespace {

constexpr double kLargestPower = 1e6;

void set_hamiltonian(const std::string& text, Dynamics& dynamics) {
  for (const auto& [name, kinetics] : kNamedHamiltonians) {
    if (name == text) {
      dynamics.kinetics = kinetics;
      return;
    }
  }
  dynamics.q = parse_number(text).value_or(NAN);
  if (!(abs(dynamics.q) <= kLargestPower)) {
    throw InputError(fmt::format(
        "Job::hamiltonian must be relativistic, newtonian or a number from {:g} to {:g}, not '{}'",
        -kLargestPower, kLargestPower, text));
  }
}

/// mams has the one Hamiltonian, and the paper's rules do not tune it.
bool allows_mams(const Job& job) {
  return job.tuning != "paper" && parse_number(job.hamiltonian.value_or("1")) == 1;
}

Sampler choose_sampler(const Job& job) {
  if (job.sampler) {
    return row_named(kSamplers, *job.sampler).value;
  }
  if (allows_mams(job)) {
    return Sampler::kMams;
  }
  return job.hamiltonian == "newtonian" ? Sampler::kMchmc : Sampler::kMclmc;
}

Integrator choose_integrator(const Job& job) {
  if (job.integrator) {
    return row_named(kIntegrators, *job.integrator);
  }
  if (job.hamiltonian == "newtonian") {
    return row_named(kIntegrators, "yoshida");
  }
  return job.tuning == "paper" ? kLeapfrog : kMinimalNorm;
}

Dynamics choose_dynamics(const Job& job) {
  Dynamics dynamics = {choose_sampler(job), choose_integrator(job)};
  if (dynamics.sampler == Sampler::kHmc && job.hamiltonian) {
    throw InputError("Job::hamiltonian does not apply to hmc, which has the canonical one");
  }
  if (dynamics.sampler == Sampler::kHmc) {
    dynamics.kinetics = Kinetics::kCanonical;
  } else if (job.hamiltonian) {
    set_hamiltonian(*job.hamiltonian, dynamics);
  } else {
    dynamics.q = dynamics.is_adjusted() ? 1 : 0;
  }

  if (dynamics.is_adjusted() && job.tuning == "paper") {
    throw InputError(
        R"(Job::tuning = "paper" is for the unadjusted samplers, and does not apply to mams)");
  }
  if (dynamics.is_adjusted() && !allows_mams(job)) {
    throw InputError(
        R"(mams always has Job::hamiltonian = "1"; for another, use Job::sampler = "mclmc")");
  }
  if (dynamics.sampler == Sampler::kEsh && dynamics.kinetics == Kinetics::kNewtonian) {
    throw InputError(
        R"(Job::hamiltonian = "newtonian" needs decoherence: use Job::sampler = "mchmc" or mclmc)");
  }
  if (dynamics.sampler == Sampler::kEsh && job.decoherence_length) {
    throw InputError("Job::decoherence_length does not apply to esh, which never decoheres");
  }
  return dynamics;
}

/// Nothing, if warm-up is to choose the kind that pays.
std::optional<PreconditionerKind> choose_preconditioner(const Job& job, int dimension) {
  if (!job.preconditioner) {
    // A length that the user gives is in the target's own units.
    const bool is_plain = job.tuning == "paper" || job.step_size || job.decoherence_length;
    return is_plain ? std::optional(PreconditionerKind::kNone) : std::nullopt;
  }
  const std::optional<PreconditionerKind> kind =
      row_named(kPreconditioners, *job.preconditioner).value;
  if (job.warmup == 0 && kind && kind != PreconditionerKind::kNone) {
    throw InputError("a Job::preconditioner is fitted in warm-up, and Job::warmup = 0 leaves none");
  }
  if (kind == PreconditionerKind::kDense && dimension > kMostDenseDimensions) {
    throw InputError(
        fmt::format(R"(Job::preconditioner = "dense" is for at most {} dimensions, not {})",
                    kMostDenseDimensions, dimension));
  }
  return kind;
}

}  // namespace

TuningRequest choose_tuning(const Job& job, int dimension) {
  return {.dynamics = choose_dynamics(job),
          .method = job.tuning == "paper" ? TuningMethod::kPaper : TuningMethod::kEnsemble,
          .step_size = job.step_size,
          .decoherence_length = job.decoherence_length,
          .preconditioner = choose_preconditioner(job, dimension),
          .steps = job.warmup,
          .accuracy = job.accuracy.value_or(kDefaultAccuracy)};
}

Tempering choose_tempering(const Job& job, const TuningRequest& tuning, int dimension, int chains) {
  // Beyond this, the thousands of chains and hundreds of stages take too long to begin unasked.
  constexpr int kMostDimensionsToTemperUnasked = 1000;
  const bool tunes_mams =
      tuning.dynamics.is_adjusted() && !job.warmup && !job.step_size && !job.decoherence_length;
  if (job.tempering != "on") {
    const bool can = tunes_mams && dimension <= kMostDimensionsToTemperUnasked;
    return job.tempering != "off" && can ? Tempering::kAuto : Tempering::kOff;
  }
  if (!tunes_mams) {
    throw InputError(
        R"(Job::tempering = "on" tunes mams by itself, so it takes no other sampler, and no )"
        "Job::warmup, Job::step_size or Job::decoherence_length");
  }
  if (chains < kLeastTemperedChains) {
    throw InputError(fmt::format(R"(Job::tempering = "on" needs at least {} Job::chains, not {})",
                                 kLeastTemperedChains, chains));
  }
  return Tempering::kOn;
}

bool choose_centring(const Job& job, const TuningRequest& tuning) {
  // Centring changes the units of the coordinates, as a preconditioner does.
  const bool is_possible = tuning.preconditioner != PreconditionerKind::kNone && tuning.steps != 0;
  return is_possible && job.centring != "off";
}

}  // namespace mchmc::detail
