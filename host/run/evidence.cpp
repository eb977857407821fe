#include "host/run/evidence.hpp"

#include <fmt/format.h>

#include "host/tempering/tempering.hpp"

namespace mchmc::detail {
namespace {

/// Those whose bounds may cut a distribution, or stand in the place of one.
std::vector<std::string> bounded_parameters(const TargetDefinition& target) {
  using enum Support::Kind;
  constexpr std::array kBounding = {kLower,   kUpper,    kBetween,   kAnyBounds,
                                    kOrdered, kPeriodic, kUnitVector};
  std::vector<std::string> names;
  for (const ParameterPlace& place : target.constraints.parameters) {
    if (std::ranges::count(kBounding, place.kind) > 0) {
      names.push_back(target.variables[place.variable].name);
    }
  }
  return names;
}

/// An error that comes from a few groups is itself uncertain. With this factor, Student's t over
/// the normal's quantile by the Cornish–Fisher series, ±1.96 errors cover 95%.
double widening_for(int groups) {
  constexpr double kSquaredQuantile = 1.96 * 1.96;
  const double degrees = groups - 1;
  const double first_order = (kSquaredQuantile + 1) / 4;
  const double second_order = ((5 * kSquaredQuantile + 16) * kSquaredQuantile + 3) / 96;
  return 1 + (first_order + second_order / degrees) / degrees;
}

}  // namespace

void add_evidence(const Plan& plan, const TemperingTask& task, const Tempered& tempered,
                  Summary& summary) {
  const TargetDefinition& target = plan.definition();
  const int groups = groups_for(plan.sampler.chains);
  summary.notes.push_back(fmt::format(
      "{}the run was tempered, in {} stages; its errors and R-hat compare {} groups of chains",
      task.is_asked_for ? "" : "the chains or the probes found separate modes, so ",
      tempered.stages, groups));
  if (!target.with_improper_prior.empty()) {
    summary.notes.push_back("there is no evidence, since the prior is improper: give one to " +
                            some_of(target.with_improper_prior));
    return;
  }
  summary.log_evidence = tempered.log_mass + target.log_density_constant;
  summary.log_evidence_error = widening_for(groups) * tempered.log_mass_error;
  if (!target.is_traced) {
    summary.notes.emplace_back(
        "the evidence is the integral of the density as it is computed, which may lack a constant");
  } else if (const std::vector<std::string> bounded = bounded_parameters(target);
             !bounded.empty()) {
    summary.notes.push_back(
        fmt::format("the evidence is of the model as it is written: a prior that the bounds of {} "
                    "cut, or that they alone give, is not normalised, unless the model does that",
                    some_of(bounded)));
  }
}

}  // namespace mchmc::detail
