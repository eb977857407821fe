#include "host/run/advice.hpp"

#include <fmt/format.h>

namespace mchmc::detail {

std::string names_of(const Plan& plan, const std::vector<int>& values) {
  std::vector<std::string> names;
  names.reserve(values.size());
  for (const int value : values) {
    names.push_back(plan.name_of_watched(value));
  }
  return some_of(std::move(names));
}

std::optional<std::string> way_to_double(const Plan& plan) {
  if (plan.hardware.precision == Precision::kDouble) {
    return std::nullopt;
  }
  return plan.target().density.batched ? "give a BatchedDensity<double>"
                                       : R"(use Job::precision = "double")";
}

std::string way_to_no_bias(const Plan& plan) {
  if (plan.sampler.tuning.method == TuningMethod::kPaper) {
    return R"(use Job::sampler = "mams", without Job::tuning = "paper" or a Job::hamiltonian)";
  }
  const Dynamics& dynamics = plan.sampler.tuning.dynamics;
  const bool has_default_hamiltonian =
      dynamics.kinetics == Kinetics::kCanonical ||
      (dynamics.kinetics == Kinetics::kPowerLaw && dynamics.q == 0);
  return has_default_hamiltonian ? R"(use Job::sampler = "mams")"
                                 : R"(use Job::sampler = "mams", without a Job::hamiltonian)";
}

std::string advice_on_failures(const Plan& plan) {
  std::string advice = "if that is an edge of the support, give the parameter a constraint";
  if (const std::optional<std::string> way = way_to_double(plan)) {
    advice += "; if it is an overflow, " + *way;
  }
  if (plan.sampler.tuning.step_size) {
    advice += "; or give a smaller Job::step_size";
  }
  return advice;
}

std::string way_to_a_quicker_warm_up(const Plan& plan, const Tuned& tuned) {
  if (tuned.is_spoilt_by_rounding && way_to_double(plan)) {
    return *way_to_double(plan);
  }
  if (tuned.dynamics.sampler == Sampler::kEsh) {
    return "use another Job::sampler, as esh is not ergodic";
  }
  if (plan.sampler.tuning.step_size || plan.sampler.tuning.decoherence_length) {
    return fmt::format("leave out {}, so that it is tuned", plan.sampler.tuning.step_size
                                                                ? "Job::step_size"
                                                                : "Job::decoherence_length");
  }
  if (plan.sampler.tuning.method == TuningMethod::kPaper) {
    return R"(leave out Job::tuning = "paper")";
  }
  if (plan.sampler.tuning.preconditioner == PreconditionerKind::kNone) {
    return R"(leave out Job::preconditioner = "none")";
  }
  if (plan.sampler.centres) {
    return "reparameterise, or give tighter priors";
  }
  return "reparameterise, for example by non-centring a hierarchy, or give tighter priors";
}

std::string after_slowest_values(const Plan& plan, const Tuned& tuned, const std::string& remedy) {
  if (tuned.slowest_values.empty()) {
    return remedy;
  }
  return fmt::format("slowest: {}; {}", names_of(plan, tuned.slowest_values), remedy);
}

std::string advice_on_warm_up(const Plan& plan, const Tuned& tuned) {
  std::string remedy = way_to_a_quicker_warm_up(plan, tuned);
  if (plan.sampler.tuning.steps) {
    remedy = "give a longer Job::warmup, or leave it out";
  } else if (tuned.has_stalled && !tuned.is_spoilt_by_rounding &&
             tuned.dynamics.sampler != Sampler::kEsh) {
    remedy = kAdviceOnModes;
  }
  return after_slowest_values(plan, tuned, remedy);
}

}  // namespace mchmc::detail
