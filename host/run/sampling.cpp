#include "host/run/sampling.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "host/diagnostics/hidden_tails.hpp"

namespace mchmc::detail {
namespace {

/// A run gives up at so many times its predicted length. The prediction is for a mean, and an sd
/// needs (kurtosis − 1)/4 times the samples.
constexpr double kPatience = 60;
/// Where warm-up did not measure the time of an effective sample, the limit and the first goal
/// assume so many L. For that, L counts as at most so many steps.
constexpr double kAssumedLengthsPerSample = 100;
constexpr int kHopedLengthsPerSample = 2;
constexpr double kMostAssumedStepsPerLength = 1000;
/// After a warm-up that did not settle, the limit is at most the warm-up's steps over the divisor,
/// or the least steps if those are more.
constexpr int kUnsettledStepsDivisor = 2;
constexpr double kLeastStepsAfterUnsettled = 20000;
/// After a warm-up that stalled, sampling only shows where the chains are, for this share of it.
constexpr double kShareOfAStalledWarmUp = 0.25;
/// A run whose bias is in doubt goes on to so many times the length that its accuracy needed.
constexpr double kPatienceWithBias = 4;
/// Where nothing says how much longer a run should be, it grows by this factor and is judged again.
constexpr double kGrowthWhileInDoubt = 1.5;
/// The first judgement comes halfway to the goal. Between two judgements, the run grows by a
/// factor within these limits.
constexpr int kFirstJudgementDivisor = 2;
constexpr double kLeastGrowthToJudge = 1.1;
constexpr int kLargestGrowthToJudge = 2;

/// A tempered run gives up if so many times the steps leave this share of its shortfall.
constexpr double kGrowthToShowALevel = 4;
constexpr double kShareOfALevelShortfall = 0.7;

/// The chains' tallies move to the host after so many steps, long before a count in float is
/// inexact.
constexpr std::int64_t kStepsPerTally = 4096;
/// A run that lasts far longer than expected keeps no further draws once they fill this.
constexpr std::int64_t kBytesOfUnaskedDraws = std::int64_t{1} << 30;

/// Rounds up, to no more than an integer safely holds.
std::int64_t whole(double steps) {
  constexpr double kMostCountedSteps = 1e15;
  return std::llround(std::ceil(std::min(steps, kMostCountedSteps)));
}

}  // namespace

std::vector<int> Sampled::values_of(ValueKind kind) const {
  std::vector<int> values;
  for (int i = 0; i < std::ssize(kinds); ++i) {
    if (kinds[i] == kind) {
      values.push_back(i);
    }
  }
  return values;
}

Sampling::Sampling(Ensemble& ensemble, const Plan& plan, const Tuned& tuned, Draws& draws)
    : ensemble_(ensemble), plan_(plan), tuned_(tuned), draws_(draws) {
  if (plan.definition().generated.count() > 0) {
    survey_.emplace(plan);
  }
}

void Sampling::begin() {
  Frame frame = tuned_.frame ? *tuned_.frame : present_frame(ensemble_, tuned_.dynamics);
  recorder_.emplace(ensemble_, std::move(frame), Histograms::kOn);
  recorder_->centre_unwatched(tuned_.dynamics);
  const TuningRequest& tuning = plan_.sampler.tuning;
  // A step size that the user or the paper's rule has chosen is used as it is.
  const Dynamics& dynamics = tuned_.dynamics;
  if (!dynamics.is_adjusted() && dynamics.sampler != Sampler::kEsh && !tuning.step_size &&
      tuning.method == TuningMethod::kEnsemble) {
    shorten_half_of_the_steps(ensemble_);
  }
  most_draws_ = plan_.output.draws.value_or(0);
  if (!plan_.sampler.steps) {
    plan_for_accuracy();
    return;
  }
  end_ = *plan_.sampler.steps;
  if (plan_.output.draws) {
    // The last draw is of the last step, so that an extension keeps the spacing.
    spacing_ = end_ / most_draws_;
    next_draw_ = end_ - (most_draws_ - 1) * spacing_;
  }
}

void Sampling::plan_for_accuracy() {
  recorder_->cut_finely();
  const Dynamics& dynamics = tuned_.dynamics;
  const double length =
      std::clamp(dynamics.decoherence_length / dynamics.step_size, 1.0, kMostAssumedStepsPerLength);
  most_steps_ =
      kPatience *
      steps_for_accuracy(tuned_.steps_per_sample.value_or(kAssumedLengthsPerSample * length));
  if (tuned_.has_stalled) {
    most_steps_ = kShareOfAStalledWarmUp * static_cast<double>(ensemble_.steps());
  } else if (plan_.sampler.tuning.steps != 0 && !tuned_.settled) {
    const double after_unsettled = static_cast<double>(ensemble_.steps()) / kUnsettledStepsDivisor;
    most_steps_ = std::min(most_steps_, std::max(kLeastStepsAfterUnsettled, after_unsettled));
  }
  const double steps_per_sample = tuned_.steps_per_sample.value_or(kHopedLengthsPerSample * length);
  goal_ = std::min(steps_for_accuracy(steps_per_sample), most_steps_);
  judge_at(*goal_ / kFirstJudgementDivisor);
  if (plan_.output.draws) {
    // The draws should cover the run, and not be the same point twice.
    spacing_ =
        whole(std::max(*goal_ / static_cast<double>(most_draws_), dynamics.steps_per_move()));
    next_draw_ = spacing_;
    if (plan_.output.keeps_further_draws) {
      most_draws_ = std::max(most_draws_, kBytesOfUnaskedDraws / draws_.draw_size());
    }
  }
}

double Sampling::steps_for_accuracy(double steps_per_sample) const {
  const double batches =
      ensemble_.groups() > 0 ? ensemble_.groups() : std::max(ensemble_.chains(), kLeastBatches);
  const double samples =
      std::max(kWantedEssPerBatch * batches, 1 / square(plan_.sampler.tuning.accuracy));
  return steps_per_sample * samples / ensemble_.chains();
}

std::int64_t Sampling::expected_steps() const {
  return std::max(end_, whole(goal_.value_or(0))) + extra_steps_;
}

bool Sampling::proceed() {
  if (steps() < end_) {
    advance();
  } else if (goal_) {
    judge();
  } else if (extra_steps_ > 0) {
    begin_extension();
  } else {
    return false;
  }
  return true;
}

void Sampling::begin_extension() {
  end_ += extra_steps_;
  extra_steps_ = 0;
  is_prolonged_ = true;
  if (spacing_ > 0) {
    // The draws go on at the same spacing, from the first of their steps that still lies ahead.
    most_draws_ = end_;
    const std::int64_t passed = (steps() - next_draw_ + spacing_) / spacing_;
    next_draw_ += std::max<std::int64_t>(0, passed) * spacing_;
  }
}

void Sampling::advance() {
  const std::int64_t next_tally = (steps() / kStepsPerTally + 1) * kStepsPerTally;
  const bool draws = draws_.count() < most_draws_;
  const std::int64_t stop = std::min(
      {end_, next_tally, draws ? next_draw_ : end_, survey_ ? survey_->next_step() : end_});
  const auto before = static_cast<std::uint64_t>(steps());
  recorder_->advance(tuned_.dynamics, ensemble_.one_launch(tuned_.dynamics, stop - steps()));
  if (draws && steps() == next_draw_) {
    draws_.add(ensemble_, tuned_.dynamics, steps());
    next_draw_ += spacing_;
  }
  if (survey_ && steps() == survey_->next_step()) {
    survey_->take_snapshot(ensemble_, tuned_.dynamics);
  }
  if (steps() == next_tally) {
    tallies_.sums += take_tallies(ensemble_).sums;
  } else if (steps() < kStepsPerTally &&
             std::bit_width(static_cast<std::uint64_t>(steps())) > std::bit_width(before)) {
    peek_at_tallies(ensemble_);  // for the progress line, ever more rarely
  }
}

/// Plans the next judgement for the end of the move that is under way at this step.
void Sampling::judge_at(double step) {
  const std::int64_t at_least = std::max<std::int64_t>(whole(step) - steps(), 1);
  end_ = steps() + ensemble_.steps_to_end_of_move(tuned_.dynamics, at_least);
}

bool Sampling::is_out_of_patience() const {
  return !plan_.sampler.steps && static_cast<double>(steps()) >= most_steps_;
}

Assessment Sampling::assess_so_far() {
  return assess(*recorder_, tuned_.dynamics, plan_.sampler.tuning.accuracy, is_out_of_patience());
}

BiasVerdict Sampling::bias_verdict() {
  if (tuned_.dynamics.is_adjusted()) {
    return {};
  }
  const std::optional<Halves> halves = Halves::of(ensemble_, *recorder_);
  if (!halves) {
    return {};
  }
  return judge_bias(*halves, plan_.definition().names.at(ensemble_.watched()),
                    tuned_.dynamics.integrator.order, plan_.sampler.tuning.accuracy);
}

/// Returns how many times its present length the run should have. If only a bias is still in doubt,
/// it also notes when that was first so.
double Sampling::measure_shortfall(const Assessment& assessment) {
  const Estimates& estimates = assessment.estimates;
  const Eigen::ArrayXd errors = judged_errors(estimates, assessment.kinds);
  const double shortfall = std::max({square(largest(errors) / plan_.sampler.tuning.accuracy),
                                     kWantedEssPerBatch / estimates.least_ess_per_batch(),
                                     estimates.unmixed_value() ? kGrowthWhileInDoubt : 0.0});
  if (shortfall > 1 || !bias_verdict().is_in_doubt) {
    return shortfall;
  }
  const auto done = static_cast<double>(steps());
  if (!accurate_at_) {
    accurate_at_ = done;
  }
  return std::min(kGrowthWhileInDoubt, kPatienceWithBias * *accurate_at_ / done);
}

/// Sets has_stalled_. Only chains that have not mixed can have stalled.
void Sampling::look_for_stall(const Estimates& estimates) {
  has_stalled_ = false;
  if (!estimates.unmixed_value()) {
    return;
  }
  // A chain that is far out in a tail looks trapped, and yet comes back.
  Estimates robust = estimates;
  judge_outliers_by_median(*recorder_, robust);
  if (!robust.unmixed_value()) {
    return;
  }
  const double steps_per_batch = static_cast<double>(steps()) / batches_per_chain(ensemble_);
  stall_.record(robust, steps_per_batch, tuned_.dynamics.step_size);
  has_stalled_ = stall_.is_stalled(robust, steps_per_batch);
}

/// The errors of the modes' weights do not shrink with the steps.
void Sampling::give_up_if_level(double shortfall) {
  const auto done = static_cast<double>(steps());
  if (done < kGrowthToShowALevel * earlier_steps_) {
    return;
  }
  if (shortfall > kShareOfALevelShortfall * earlier_shortfall_) {
    most_steps_ = done;
  }
  earlier_shortfall_ = shortfall;
  earlier_steps_ = done;
}

/// Moves the goal, or drops it if the run is good enough or hopeless.
void Sampling::judge() {
  const Assessment assessment = assess_so_far();
  const double shortfall = measure_shortfall(assessment);
  const auto done = static_cast<double>(steps());
  look_for_stall(assessment.estimates);
  if (ensemble_.groups() > 0) {
    give_up_if_level(shortfall);
  } else if (assessment.estimates.unmixed_value() &&
             (has_stalled_ || done >= most_steps_ || are_chains_far_apart(assessment.estimates))) {
    disagreement_ = has_stalled_ ? Disagreement::kStalled : Disagreement::kApart;
  }
  if (shortfall > 1 && done < most_steps_ && !has_stalled_) {
    goal_ = std::min(done * shortfall, most_steps_);
    const double next =
        std::clamp(*goal_, kLeastGrowthToJudge * done, kLargestGrowthToJudge * done);
    judge_at(std::min(next, most_steps_));
    return;
  }
  goal_.reset();
  if (draws_.count() < plan_.output.draws) {
    end_ = *plan_.output.draws * spacing_;
    is_prolonged_ = true;
  }
}

Sampled Sampling::result() {
  Assessment assessment = assess_so_far();
  Estimates& estimates = assessment.estimates;
  tallies_.sums += take_tallies(ensemble_).sums;
  require_a_sound_move(tallies_);
  if (const std::optional<CentringMap>& centring = ensemble_.centring(); centring && survey_) {
    survey_->undo(*centring);
  }
  if (tallies_.moves() == 0) {
    // The steps were too few for one trajectory, so the chains are where they began.
    const Eigen::ArrayXd& centre = recorder_->frame().centre;
    estimates.moments = snapshot_sums(ensemble_, tuned_.dynamics, centre).moments(centre);
  }
  std::vector<Histogram> histograms = recorder_->histograms(tuned_.dynamics);
  std::vector<int> with_hidden_tails = values_with_hidden_tails(ensemble_, assessment, histograms);
  return {.estimates = std::move(estimates),
          .moments_of_all =
              ensemble_.watches_all() ? Moments{} : recorder_->moments_of_all(tuned_.dynamics),
          .kinds = std::move(assessment.kinds),
          .histograms = std::move(histograms),
          .values_with_hidden_tails = std::move(with_hidden_tails),
          .bias = bias_verdict().proven,
          .tallies = tallies_,
          .steps = steps(),
          .is_prolonged = is_prolonged_,
          .is_finished = is_finished(),
          .has_stalled = has_stalled_,
          .is_out_of_patience = is_out_of_patience()};
}

void Sampling::archive(Archive& archive) {
  if (!recorder_) {
    recorder_.emplace(ensemble_, Histograms::kOn);
  }
  archive("recorder", *recorder_);
  archive("tallies", tallies_);
  archive("end", end_);
  archive("goal", goal_);
  archive("most_steps", most_steps_);
  archive("extra_steps", extra_steps_);
  archive("spacing", spacing_);
  archive("next_draw", next_draw_);
  archive("most_draws", most_draws_);
  archive("is_prolonged", is_prolonged_);
  archive.added("stall", stall_);
  archive.added("has_stalled", has_stalled_);
  archive.added("accurate_at", accurate_at_);
  if (ensemble_.groups() > 0) {
    archive("earlier_shortfall", earlier_shortfall_);
    archive("earlier_steps", earlier_steps_);
  }
  if (archive.is_loading() && ensemble_.narrowing()) {
    // The values that are left may be accurate already.
    stall_ = {};
    if (goal_) {
      judge_at(0);
    }
  }
  if (survey_) {
    archive.added("survey", *survey_);
    archive.require(survey_->next_step() > steps() && (steps() == 0 || survey_->snapshots() > 0));
  }
}

}  // namespace mchmc::detail
