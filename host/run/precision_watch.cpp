#include "host/run/precision_watch.hpp"

#include <algorithm>

#include "host/diagnostics/step_errors.hpp"

namespace mchmc::detail {
namespace {

/// A look costs about one gradient of all chains. The gradients between two grow by this factor.
constexpr double kLookGrowth = 3;
/// Few chains give few points at a look, and so are looked at more often.
constexpr double kLookGrowthOfFewChains = 1.1;
constexpr double kLeastGradientsBetweenLooks = 16;
/// Chains on their way to the mass need few digits, and may err by so many times what is harmless.
/// That ends after so many gradients, since rounding may then have stalled them.
constexpr double kAllowanceOnTheWay = 10;
constexpr double kGradientsOfAStall = 200;
/// Warm-up has accepted this precision, so an error near the limit is not flagged afterwards.
constexpr double kAllowanceAfterSampling = 2;
/// An error in ln p that can trap a chain. Moves that fail so often count as such an error, since
/// the points at which they fail cannot be looked at.
constexpr double kErrorThatTraps = 1;
constexpr double kFailedShareThatTraps = 0.1;

}  // namespace

PrecisionWatch::PrecisionWatch(const Plan& plan, Ensemble& ensemble)
    : plan_(plan),
      ensemble_(ensemble),
      gauge_(plan.sampled_target(), ensemble, plan.hardware, plan.processes) {}

bool PrecisionWatch::applies_to(const Plan& plan) {
  return plan.hardware.precision == Precision::kFloat && !plan.target().density.batched;
}

void PrecisionWatch::follow(WarmUp& warm_up) {
  // A milestone lies between two moves, at a step that the size of a launch does not change.
  const std::size_t milestones = warm_up.result().course.size();
  const bool is_at_milestone = milestones != milestones_;
  const bool is_new_stage = stage_ != warm_up.stage();
  const bool has_left_approach = is_new_stage && stage_ == WarmUp::Stage::kApproach;
  milestones_ = milestones;
  stage_ = warm_up.stage();
  const auto gradients = static_cast<double>(ensemble_.gradients());
  const bool is_look_due = is_new_stage || (is_at_milestone && gradients >= next_look_);
  if (!is_look_due) {
    return;
  }

  plan_next_look(gradients);
  if (has_left_approach) {
    gauge_.forget();
  }
  // On the way to the mass, rounding can stall a run, but it cannot make the result wrong.
  const bool is_at_mass = warm_up.has_approached();
  if (!is_at_mass && !plan_.hardware.may_move_to_double) {
    return;
  }
  const double allowance = is_at_mass || gradients > kGradientsOfAStall ? 1 : kAllowanceOnTheWay;
  const Tuned& tuned = warm_up.result();
  std::optional<double> error = look_for_harm(tuned.dynamics, is_at_mass, allowance);
  const bool has_run_its_course = stage_ == WarmUp::Stage::kDone && !plan_.sampler.tuning.steps;
  if (!error && has_run_its_course && plan_.hardware.may_move_to_double) {
    error = look_for_a_trap(tuned);
  }
  if (error) {
    warm_up.note_harmful_rounding(*error);
  }
}

/// Settling judges outliers by the median, so it may end well though one chain is trapped.
std::optional<double> PrecisionWatch::look_for_a_trap(const Tuned& tuned) {
  const bool keeps_failing = !tuned.settled && ensemble_.failed_share() > kFailedShareThatTraps;
  const double error = keeps_failing ? kErrorThatTraps : gauge_.worst_chain_error(tuned.dynamics);
  return error >= kErrorThatTraps ? std::optional(error) : std::nullopt;
}

void PrecisionWatch::plan_next_look(double gradients) {
  if (ensemble_.chains() < RoundingGauge::kLeastPoints) {
    next_look_ = gradients * kLookGrowthOfFewChains;
  } else {
    next_look_ = std::max(gradients * kLookGrowth, kLeastGradientsBetweenLooks);
  }
}

std::optional<double> PrecisionWatch::error_after_sampling(const Dynamics& dynamics) {
  ensemble_.return_to_present_position();
  return look_for_harm(dynamics, true, kAllowanceAfterSampling);
}

std::optional<double> PrecisionWatch::look_for_harm(const Dynamics& dynamics, bool is_at_mass,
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
