#include "host/run/precision_watch.hpp"

#include <utility>

#include "host/diagnostics/step_errors.hpp"

namespace mchmc::detail {
namespace {

/// A look costs about one gradient of all chains. The gradients between two grow by this factor.
constexpr double kLookGrowth = 3;
/// Few chains give few points at a look, and so are looked at more often.
constexpr double kLookGrowthOfFewChains = 1.1;
constexpr double kLeastGradientsBetweenLooks = 16;
/// Chains that are on their way need few digits. If they take more gradients than this, they may
/// have stalled.
constexpr double kGradientsOfAStall = 200;
constexpr double kAllowanceOnTheWay = 10;
/// Warm-up has let this run go on, so an error that is near the limit is no news.
constexpr double kAllowanceAfterSampling = 2;

}  // namespace

PrecisionWatch::PrecisionWatch(const Plan& plan, Ensemble& ensemble)
    : plan_(plan), ensemble_(ensemble), gauge_(plan.target(), ensemble, plan.processes) {}

bool PrecisionWatch::applies_to(const Plan& plan) {
  return plan.hardware.precision == Precision::kFloat && !plan.target().density.batched;
}

void PrecisionWatch::follow(WarmUp& warm_up) {
  // A milestone lies between two moves, at a step that the size of a launch does not change.
  const std::size_t milestones = warm_up.result().course.size();
  const bool is_at_milestone = std::exchange(milestones_, milestones) != milestones;
  const std::optional<WarmUp::Stage> earlier = std::exchange(stage_, warm_up.stage());
  const auto gradients = static_cast<double>(ensemble_.gradients());
  if (earlier == stage_ && !(is_at_milestone && gradients >= next_look_)) {
    return;
  }

  const bool has_few_chains = ensemble_.chains() < RoundingGauge::kLeastPoints;
  next_look_ = has_few_chains ? gradients * kLookGrowthOfFewChains
                              : std::max(gradients * kLookGrowth, kLeastGradientsBetweenLooks);
  if (earlier != stage_ && earlier == WarmUp::Stage::kApproach) {
    gauge_.forget();
  }
  // On the way to the mass, rounding can stall a run, but it cannot make the result wrong.
  const bool is_at_mass = warm_up.has_approached();
  if (!is_at_mass && !plan_.hardware.may_move_to_double) {
    return;
  }
  const double allowance = is_at_mass || gradients > kGradientsOfAStall ? 1 : kAllowanceOnTheWay;
  if (const auto error = harmful_error(warm_up.result().dynamics, is_at_mass, allowance)) {
    warm_up.note_harmful_rounding(*error);
  }
}

std::optional<double> PrecisionWatch::error_after_sampling(const Dynamics& dynamics) {
  ensemble_.return_to_present_position();
  return harmful_error(dynamics, true, kAllowanceAfterSampling);
}

std::optional<double> PrecisionWatch::harmful_error(const Dynamics& dynamics, bool is_at_mass,
                                                    double allowance) {
  const RoundingErrors errors = gauge_.measure(dynamics);
  const double accuracy = plan_.sampler.tuning.accuracy;
  const double harmless = harmless_rounding_error(dynamics, accuracy, ensemble_.dimension());
  if (errors.log_density > allowance * harmless) {
    return errors.log_density;
  }
  const double bias = is_at_mass ? std::max(errors.shift, errors.value) : 0;
  return bias > allowance * accuracy ? std::optional(bias) : std::nullopt;
}

void PrecisionWatch::archive(Archive& archive) {
  archive("gauge", gauge_);
  archive("stage", stage_);
  archive("milestones", milestones_);
  archive("next_look", next_look_);
}

}  // namespace mchmc::detail
