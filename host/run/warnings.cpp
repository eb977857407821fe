#include "host/run/warnings.hpp"

#include <fmt/format.h>

#include "host/job/flags.hpp"
#include "host/job/names.hpp"
#include "host/run/advice.hpp"
#include "host/tempering/tempering.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {
namespace {

struct Evidence {
  const Plan& plan;
  const Tuned& tuned;
  const Sampled& sampled;
  const Summary& summary;

  double accuracy() const { return plan.sampler.tuning.accuracy; }
  const Parameter& parameter(Eigen::Index i) const { return summary.parameters[i]; }
};

using Message = std::optional<std::string>;

Message stopped_early(const Evidence& run) {
  if (run.sampled.is_finished) {
    return std::nullopt;
  }
  return fmt::format(
      "the run was stopped after {} steps of sampling, and these are its figures so far",
      run.sampled.steps);
}

const char* way_to_move(const SamplerSettings& sampler) {
  if (sampler.tuning.step_size) {
    return "give a smaller Job::step_size, or more Job::steps";
  }
  return sampler.steps ? "give more Job::steps" : "test the density with `mchmc check`";
}

Message not_mixed(const Evidence& run) {
  const std::optional<Eigen::Index> worst = run.sampled.estimates.unmixed_value();
  if (!worst) {
    return std::nullopt;
  }
  const Parameter& parameter = run.parameter(*worst);
  if (std::isnan(parameter.rhat)) {
    return fmt::format("the chains did not move, or made too few moves to be compared; {}",
                       way_to_move(run.plan.sampler));
  }
  const char* remedy =
      "some region is slow to cross; reparameterise, or force a longer run with Job::steps";
  if (run.tuned.tempered) {
    remedy = "they were tempered, and their groups found different modes; give more Job::chains";
  } else if (run.tuned.dynamics.sampler == Sampler::kEsh) {
    remedy = "esh is not ergodic; use another Job::sampler";
  } else if (run.tuned.has_stalled || run.sampled.has_stalled) {
    remedy = kAdviceOnModes;
  } else if (!run.sampled.is_finished) {
    remedy = "let the run finish";
  } else if (run.plan.sampler.steps) {
    remedy = "give more Job::steps, or Job::accuracy in their place";
  }
  return fmt::format(
      "the chains disagree on {} (R-hat {:.2f}), so neither the estimates nor their "
      "errors can be trusted; {}",
      parameter.name, parameter.rhat, remedy);
}

Message not_settled(const Evidence& run) {
  // Whoever asks for no warm-up vouches for the starts.
  if (run.tuned.settled || run.plan.sampler.tuning.steps == 0) {
    return std::nullopt;
  }
  if (run.tuned.tempered) {
    return "the chains still drifted after tempering; check that the posterior is proper, or "
           "reparameterise";
  }
  return fmt::format("warm-up {} while {}, before the chains had forgotten their starts{}; {}",
                     run.tuned.has_stalled ? "gave up" : "ended",
                     last_stage_of(run.plan.sampler.tuning),
                     run.tuned.has_stalled ? ", as longer windows brought no progress" : "",
                     advice_on_warm_up(run.plan, run.tuned));
}

Message failed_steps(const Evidence& run) {
  if (run.summary.failed_steps == 0) {
    return std::nullopt;
  }
  return fmt::format(
      "{} steps met a density or gradient that was not finite, and {:.2g}% of the moves were "
      "undone for it. The result leaves out wherever that happens; {}",
      run.summary.failed_steps, 100 * run.sampled.tallies.share_of(kFailedMoves),
      advice_on_failures(run.plan));
}

Message divergent_steps(const Evidence& run) {
  // Tuning's measure is rough, and the short steps of mams reach well beyond the others.
  const Tallies& tallies = run.sampled.tallies;
  const double bearable = 10 * tolerated_divergence(run.accuracy()) * tallies.moves();
  if (tallies[kDivergentMoves] <= bearable + 3 * std::sqrt(bearable)) {
    return std::nullopt;
  }
  return fmt::format(
      "{:.2g}% of the moves diverged, so the chains may miss a narrow region such as "
      "the neck of a funnel; reparameterise, or try a smaller {}",
      100 * tallies.share_of(kDivergentMoves),
      run.plan.sampler.tuning.step_size ? "Job::step_size" : "Job::accuracy");
}

Message rounding(const Evidence& run) {
  if (!run.tuned.is_spoilt_by_rounding && !run.sampled.rounding_error) {
    return std::nullopt;
  }
  return fmt::format(
      "rounding in {} puts an error of about {:.2g} into ln p, or of as many sds into a value; {}",
      name_in(kPrecisions, run.plan.hardware.precision),
      std::max(run.tuned.rounding_error, run.sampled.rounding_error.value_or(0)),
      way_to_double(run.plan).value_or(
          "centre the parameters, and drop large constants from the density"));
}

Message not_finite(const Evidence& run) {
  const std::optional<std::string> way = way_to_double(run.plan);
  for (const Parameter& parameter : run.summary.parameters) {
    if (!std::isfinite(parameter.mean) || !std::isfinite(parameter.sd)) {
      return fmt::format(
          "{} was NaN or overflowed at some point, so it has no moments; check its formula{}",
          parameter.name, way ? ", or " + *way : "");
    }
  }
  return std::nullopt;
}

Message heavy_tails(const Evidence& run) {
  const std::vector<int> values = run.sampled.values_of(ValueKind::kHeavyTailed);
  if (values.empty()) {
    return std::nullopt;
  }
  return fmt::format(
      "the variance of {} is infinite, or too large to be estimated. Use the quantiles, by which "
      "the run was judged, and not the mean or sd; do the same for quantities generated from them",
      names_of(run.plan, values));
}

Message hidden_tails(const Evidence& run) {
  const std::vector<int>& values = run.sampled.values_with_hidden_tails;
  if (values.empty()) {
    return std::nullopt;
  }
  return fmt::format(
      "the mean and sd of {} rest on a heavy tail of the parameters, which the chains fill too "
      "slowly, so they may be off by more than their errors; use the quantiles, or reparameterise",
      names_of(run.plan, values));
}

Message accuracy_not_reached(const Evidence& run) {
  const Estimates& estimates = run.sampled.estimates;
  Eigen::ArrayXd errors = judged_errors(estimates, run.sampled.kinds);
  for (const int rare : run.sampled.values_of(ValueKind::kRareEvent)) {
    errors[rare] = estimates.mcse_mean[rare] / run.parameter(rare).sd;
  }
  Eigen::Index worst = 0;
  const double error = errors.isNaN().select(0, errors).maxCoeff(&worst);
  // A run that has stalled has its own warning.
  const bool has_given_up =
      run.sampled.is_finished && run.sampled.is_out_of_patience && !run.tuned.has_stalled;
  if (!has_given_up || error <= run.accuracy()) {
    return std::nullopt;
  }
  if (run.tuned.tempered) {
    return fmt::format(
        "the tempered groups leave a standard error of {:.2g} sd on {}, above Job::accuracy = {}; "
        "give about {:.0f} Job::chains, or if its tail is long use its quantiles",
        error, run.parameter(worst).name, run.accuracy(),
        run.plan.sampler.chains * square(error / run.accuracy()));
  }
  return fmt::format(
      "the run gave up with a standard error of {:.2g} sd on {}, above Job::accuracy = {}; "
      "{}, or force a longer run with Job::steps",
      error, run.parameter(worst).name, run.accuracy(),
      estimates.unmixed_value() ? "the chains mix too slowly: reparameterise"
                                : "its sd rests on a long tail: use its quantiles");
}

Message step_size_bias(const Evidence& run) {
  if (const std::optional<Bias>& bias = run.sampled.bias) {
    return fmt::format(
        "{} is unadjusted, and chains with a shorter step show that the {} of {} is too {} by "
        "{:.2g} ± {:.1g} sd, which its standard error leaves out; {}",
        name_in(kSamplers, run.tuned.dynamics.sampler), bias->is_of_sd ? "sd" : "mean",
        run.parameter(bias->value).name, bias->size > 0 ? "high" : "low", std::abs(bias->size),
        bias->error, way_to_no_bias(run.plan));
  }
  // A tuned step size answers to the accuracy. Any other must also be small beside the error bars.
  const Eigen::ArrayXd errors = run.sampled.estimates.relative_errors();
  const bool was_chosen_for_accuracy = !run.plan.sampler.tuning.step_size &&
                                       run.plan.sampler.tuning.method == TuningMethod::kEnsemble;
  const double bearable = was_chosen_for_accuracy
                              ? run.accuracy()
                              : std::fmin(run.accuracy(), 2 * quantile(errors, 0.5));
  if (!(run.summary.likely_variance_bias / 2 > bearable)) {
    return std::nullopt;
  }
  return fmt::format(
      "{} is unadjusted, and its step size likely gives the variances a bias of up to "
      "{:.2g}%, which the standard errors leave out; {}{}",
      name_in(kSamplers, run.tuned.dynamics.sampler), 100 * run.summary.likely_variance_bias,
      way_to_no_bias(run.plan),
      run.plan.sampler.tuning.step_size ? ", or give a smaller Job::step_size" : "");
}

Message tempering_failed(const Evidence& run) {
  // Beyond this error, one or two groups have most of the mass.
  constexpr double kErrorOfDisagreeingGroups = 0.3;
  constexpr double kLeastAncestorsPerGroup = 2;
  if (!run.tuned.tempered) {
    return std::nullopt;
  }
  const Tempered& tempered = *run.tuned.tempered;
  std::string cause;
  if (tempered.has_lost_a_peak) {
    cause = "no chain ended near a high and narrow peak that was seen, so a mode may be lost";
  } else if (tempered.log_mass_error > kErrorOfDisagreeingGroups) {
    cause = "the groups disagree on the evidence";
  } else if (tempered.ancestors_per_group < kLeastAncestorsPerGroup) {
    cause = fmt::format("a group's chains descend from about {:.1f} starts",
                        tempered.ancestors_per_group);
  } else {
    return std::nullopt;
  }
  return cause +
         ", and neither the weights of the modes nor the evidence can be trusted; give more "
         "Job::chains, or narrower priors";
}

struct Check {
  const char* code;
  Message (*message)(const Evidence&);
};

constexpr std::array kChecks = {
    Check{"stopped-early", stopped_early},
    Check{"rounding", rounding},
    Check{"warmup-not-settled", not_settled},
    Check{"not-mixed", not_mixed},
    Check{"not-finite", not_finite},
    Check{"failed-steps", failed_steps},
    Check{"divergent-steps", divergent_steps},
    Check{"step-size-bias", step_size_bias},
    Check{"heavy-tails", heavy_tails},
    Check{"hidden-tails", hidden_tails},
    Check{"accuracy-not-reached", accuracy_not_reached},
    Check{"tempering-failed", tempering_failed},
};

}  // namespace

std::vector<Warning> warnings_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled,
                                 const Summary& summary) {
  std::vector<Warning> warnings;
  for (const std::string& doubt : plan.remarks.doubts) {
    warnings.push_back({"suspect-row", doubt});
  }
  for (const Check& check : kChecks) {
    if (const Message message = check.message({plan, tuned, sampled, summary})) {
      warnings.push_back({check.code, members_as_flags(*message)});
    }
  }
  return warnings;
}

}  // namespace mchmc::detail
