#include "mchmc/host/run/warnings.hpp"

#include <fmt/format.h>

namespace mchmc::detail {
namespace {

struct Evidence {
  const Plan& plan;
  const Tuned& tuned;
  const Sampled& sampled;
  const Summary& summary;

  double accuracy() const { return plan.tuning.accuracy; }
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

Message not_mixed(const Evidence& run) {
  const std::optional<Eigen::Index> worst = run.sampled.estimates.unmixed_value();
  if (!worst) {
    return std::nullopt;
  }
  const Parameter& parameter = run.parameter(*worst);
  if (std::isnan(parameter.rhat)) {
    return "the chains did not move, or made too few moves to be compared; try more --steps or a "
           "smaller --step-size";
  }
  const char* remedy =
      "there may be separate modes, or a region that is slow to cross; look at the "
      "chains with --draws, reparameterise, or give a longer --warmup and --steps";
  if (run.tuned.dynamics.sampler == Sampler::kEsh) {
    remedy = "esh is not ergodic; use another --sampler";
  } else if (run.plan.job.steps) {
    remedy = "give more --steps, or --accuracy in their place";
  }
  return fmt::format(
      "the chains disagree on {} (R-hat {:.2f}), so neither the estimates nor their "
      "errors can be trusted; {}",
      parameter.name, parameter.rhat, remedy);
}

Message not_settled(const Evidence& run) {
  // Whoever asks for no warm-up vouches for the starts.
  if (run.tuned.settled || run.plan.job.warmup == 0) {
    return std::nullopt;
  }
  return fmt::format("warm-up ended before the chains had forgotten their starts; {}",
                     run.plan.job.warmup
                         ? "give a longer --warmup, or leave it out"
                         : "give a long --warmup, better starts with --init, or reparameterise");
}

Message failed_steps(const Evidence& run) {
  if (run.summary.failed_steps == 0) {
    return std::nullopt;
  }
  return fmt::format(
      "{} steps met a density or gradient that was not finite, and {:.2g}% of the moves were "
      "undone "
      "for it. The result leaves out wherever that happens; if it is an edge of the support, "
      "transform the parameter, and otherwise try --precision double or a smaller --step-size",
      run.summary.failed_steps, 100 * run.sampled.tallies.share_of(kFailedMoves));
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
      run.plan.job.step_size ? "--step-size" : "--accuracy");
}

Message rounding(const Evidence& run) {
  if (!run.tuned.is_spoilt_by_rounding) {
    return std::nullopt;
  }
  return fmt::format("rounding in {} puts an error of about {:.2g} into ln p at each step; {}",
                     *run.summary.job.precision, run.tuned.rounding_error,
                     run.summary.job.precision == "float"
                         ? "use --precision double"
                         : "centre the parameters, and drop large constants from the density");
}

Message not_finite(const Evidence& run) {
  for (const Parameter& parameter : run.summary.parameters) {
    if (!std::isfinite(parameter.mean) || !std::isfinite(parameter.sd)) {
      return fmt::format(
          "{} was NaN or overflowed at some point, so it has no moments; check its "
          "formula, or try --precision double",
          parameter.name);
    }
  }
  return std::nullopt;
}

Message accuracy_not_reached(const Evidence& run) {
  const Eigen::ArrayXd errors = run.sampled.estimates.relative_errors();
  Eigen::Index worst = 0;
  const double error = errors.isNaN().select(0, errors).maxCoeff(&worst);
  if (run.plan.job.steps || !run.sampled.is_finished || error <= run.accuracy()) {
    return std::nullopt;
  }
  return fmt::format(
      "the run gave up with a standard error of {:.2g} sd on {}, above --accuracy {}; "
      "its variance may be infinite, or the chains mix too slowly. Use its quantiles, "
      "reparameterise, or force a longer run with --steps",
      error, run.parameter(worst).name, run.accuracy());
}

Message step_size_bias(const Evidence& run) {
  // A tuned step size answers to the accuracy. Any other must also be small beside the error bars.
  const Eigen::ArrayXd errors = run.sampled.estimates.relative_errors();
  const bool was_chosen_for_accuracy =
      !run.plan.job.step_size && run.plan.tuning.method == TuningMethod::kEnsemble;
  const double bearable =
      was_chosen_for_accuracy
          ? run.accuracy()
          : std::fmin(run.accuracy(), 2 * quantile({errors.begin(), errors.end()}, 0.5));
  if (!(run.summary.likely_variance_bias / 2 > bearable)) {
    return std::nullopt;
  }
  return fmt::format(
      "{} is unadjusted, and its step size likely gives the variances a bias of up to "
      "{:.2g}%, which the standard errors leave out; use --sampler mams, or let "
      "--accuracy choose the step size",
      *run.summary.job.sampler, 100 * run.summary.likely_variance_bias);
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
    Check{"accuracy-not-reached", accuracy_not_reached},
};

}  // namespace

std::vector<Warning> warnings_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled,
                                 const Summary& summary) {
  std::vector<Warning> warnings;
  for (const std::string& doubt : plan.target.definition.remarks.doubts) {
    warnings.push_back({"suspect-row", doubt});
  }
  for (const Check& check : kChecks) {
    if (const Message message = check.message({plan, tuned, sampled, summary})) {
      warnings.push_back({check.code, *message});
    }
  }
  return warnings;
}

}  // namespace mchmc::detail
