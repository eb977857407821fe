#include "host/run/advice.hpp"

#include <fmt/format.h>

namespace mchmc::detail {

std::string names_of(const Plan& plan, const std::vector<int>& values) {
  std::vector<std::string> names;
  names.reserve(values.size());
  for (const int value : values) {
    names.push_back(plan.target.definition.names.at(value));
  }
  return some_of(std::move(names));
}

std::optional<std::string> way_to_double(const Plan& plan) {
  if (plan.ensemble.hardware.precision == Precision::kDouble) {
    return std::nullopt;
  }
  return plan.target.density.batched ? "give a BatchedDensity<double>" : "use --precision double";
}

std::string way_to_no_bias(const Plan& plan) {
  if (plan.tuning.method == TuningMethod::kPaper) {
    return "use --sampler mams, without --tuning paper or a --hamiltonian";
  }
  const bool has_default_hamiltonian = plan.job.hamiltonian.value_or("0") == "0";
  return has_default_hamiltonian ? "use --sampler mams"
                                 : "use --sampler mams, without a --hamiltonian";
}

std::string advice_on_failures(const Plan& plan) {
  std::string advice = "if that is an edge of the support, give the parameter a constraint";
  if (const std::optional<std::string> way = way_to_double(plan)) {
    advice += "; if it is an overflow, " + *way;
  }
  if (plan.job.step_size) {
    advice += "; or give a smaller --step-size";
  }
  return advice;
}

std::string way_to_a_quicker_warm_up(const Plan& plan, const Tuned& tuned) {
  if (tuned.is_spoilt_by_rounding && way_to_double(plan)) {
    return *way_to_double(plan);
  }
  if (tuned.dynamics.sampler == Sampler::kEsh) {
    return "use another --sampler, as esh is not ergodic";
  }
  if (plan.job.step_size || plan.job.decoherence_length) {
    return fmt::format("leave out {}, so that it is tuned",
                       plan.job.step_size ? "--step-size" : "--decoherence-length");
  }
  if (plan.tuning.method == TuningMethod::kPaper) {
    return "leave out --tuning paper";
  }
  if (plan.tuning.preconditioner == PreconditionerKind::kNone) {
    return "leave out --preconditioner none";
  }
  return "reparameterise, for example by non-centring a hierarchy, or give tighter priors";
}

std::string advice_on_warm_up(const Plan& plan, const Tuned& tuned) {
  std::string remedy = way_to_a_quicker_warm_up(plan, tuned);
  if (plan.job.warmup) {
    remedy = "give a longer --warmup, or leave it out";
  } else if (tuned.has_stalled && !tuned.is_spoilt_by_rounding &&
             tuned.dynamics.sampler != Sampler::kEsh) {
    remedy = kAdviceOnModes;
  }
  if (tuned.slowest_values.empty()) {
    return remedy;
  }
  return fmt::format("slowest: {}; {}", names_of(plan, tuned.slowest_values), remedy);
}

}  // namespace mchmc::detail
