#include "host/job/choose_tuning.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/files/text.hpp"
#include "host/job/names.hpp"
#include "host/job/options.hpp"
#include "host/tuning/preconditioner.hpp"

namespace mchmc::detail {
namespace {

constexpr double kDefaultAccuracy = 0.02;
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
        "--hamiltonian must be relativistic, newtonian or a number from {:g} to {:g}, not '{}'",
        -kLargestPower, kLargestPower, text));
  }
}

Dynamics choose_dynamics(Job& job) {
  const bool follows_paper = fill(job.tuning, "ensemble") == "paper";
  const bool is_newtonian = job.hamiltonian == "newtonian";
  const bool can_adjust = !follows_paper && parse_number(job.hamiltonian.value_or("1")) == 1;
  fill(job.sampler, can_adjust ? "mams" : is_newtonian ? "mchmc" : "mclmc");
  fill(job.integrator, is_newtonian ? "yoshida" : follows_paper ? "leapfrog" : "minimal-norm");
  Dynamics dynamics = {row_named(kSamplers, *job.sampler).value,
                       row_named(kIntegrators, *job.integrator)};

  if (dynamics.sampler != Sampler::kHmc) {
    set_hamiltonian(fill(job.hamiltonian, dynamics.is_adjusted() ? "1" : "0"), dynamics);
  } else if (job.hamiltonian) {
    throw InputError("--hamiltonian does not apply to hmc, which has the canonical one");
  } else {
    dynamics.kinetics = Kinetics::kCanonical;
  }
  if (dynamics.is_adjusted() && follows_paper) {
    throw InputError("--tuning paper is for the unadjusted samplers, and does not apply to mams");
  }
  if (dynamics.is_adjusted() && !can_adjust) {
    throw InputError("mams always has --hamiltonian 1; for another, use --sampler mclmc");
  }
  if (dynamics.sampler == Sampler::kEsh && is_newtonian) {
    throw InputError("--hamiltonian newtonian needs decoherence: use --sampler mchmc or mclmc");
  }
  if (dynamics.sampler == Sampler::kEsh && job.decoherence_length) {
    throw InputError("--decoherence-length does not apply to esh, which never decoheres");
  }
  return dynamics;
}

}  // namespace

TuningRequest choose_tuning(Job& job, int dimension) {
  TuningRequest request = {
      .dynamics = choose_dynamics(job),
      .method = job.tuning == "paper" ? TuningMethod::kPaper : TuningMethod::kEnsemble,
      .step_size = job.step_size,
      .decoherence_length = job.decoherence_length,
      .steps = job.warmup,
      .accuracy = fill(job.accuracy, kDefaultAccuracy)};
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
  if (fill(job.precision, "auto") == "auto") {
    job.precision = "float";
    request.yields_to_rounding = true;
  }
  return request;
}

}  // namespace mchmc::detail
