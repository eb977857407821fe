#include "host/run/sampling.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace mchmc::detail {
namespace {

/// Enough for a batch's mean to be nearly normal and nearly free of its start: R-hat is 1.04.
constexpr double kWantedEssPerBatch = 12;
/// An sd needs (kurtosis − 1)/4 times the samples that a mean does.
constexpr double kPatience = 60;
/// Where the warm-up gave no measure of the time that a sample takes.
constexpr double kAssumedLengthsPerSample = 100;
constexpr double kLeastStepsAfterUnsettled = 20000;
/// After a warm-up that stalled, sampling only shows where the chains are, for this share of it.
constexpr double kShareOfAStalledWarmUp = 0.25;
/// A run whose bias is in doubt goes on to so many times the length that its accuracy needed.
constexpr double kPatienceWithBias = 4;
/// Where nothing says how much longer a run should be, it grows by this factor and is judged again.
constexpr double kGrowthWhileInDoubt = 1.5;

/// Counts in float are exact this far and more.
constexpr std::int64_t kStepsPerTally = 4096;
/// A run that lasts far longer than expected keeps no further draws once they fill this.
constexpr std::int64_t kBytesOfUnaskedDraws = std::int64_t{1} << 30;

std::int64_t whole(double steps) {
  return std::llround(std::ceil(std::min(steps, 1e15)));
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
    : ensemble_(ensemble), plan_(plan), tuned_(tuned), draws_(draws) {}

void Sampling::begin() {
  recorder_.emplace(ensemble_,
                    tuned_.frame ? *tuned_.frame : present_frame(ensemble_, tuned_.dynamics),
                    Histograms::kOn);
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
  const Dynamics& dynamics = tuned_.dynamics;
  const double length = std::clamp(dynamics.decoherence_length / dynamics.step_size, 1.0, 1000.0);
  most_steps_ =
      kPatience *
      steps_for_accuracy(tuned_.steps_per_sample.value_or(kAssumedLengthsPerSample * length));
  if (tuned_.has_stalled) {
    most_steps_ = kShareOfAStalledWarmUp * static_cast<double>(ensemble_.steps());
  } else if (plan_.sampler.tuning.steps != 0 && !tuned_.settled) {
    most_steps_ = std::min(most_steps_, std::max(kLeastStepsAfterUnsettled,
                                                 static_cast<double>(ensemble_.steps()) / 2));
  }
  goal_ = std::min(steps_for_accuracy(tuned_.steps_per_sample.value_or(2 * length)), most_steps_);
  judge_at(*goal_ / 2);
  if (plan_.output.draws) {
    // The draws should cover the run, and not be the same point twice.
    spacing_ =
        whole(std::max(*goal_ / static_cast<double>(most_draws_), dynamics.steps_per_move()));
    next_draw_ = spacing_;
    most_draws_ = std::max(most_draws_, kBytesOfUnaskedDraws / draws_.draw_size());
  }
}

double Sampling::steps_for_accuracy(double steps_per_sample) const {
  const double batches = std::max(ensemble_.chains(), kLeastBatches);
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
    end_ += std::exchange(extra_steps_, 0);
    is_prolonged_ = true;
    if (spacing_ > 0) {
      most_draws_ = end_;
      next_draw_ +=
          std::max<std::int64_t>(0, (steps() - next_draw_ + spacing_) / spacing_) * spacing_;
    }
  } else {
    return false;
  }
  return true;
}

void Sampling::advance() {
  const std::int64_t next_tally = (steps() / kStepsPerTally + 1) * kStepsPerTally;
  const bool draws = draws_.count() < most_draws_;
  const std::int64_t stop = std::min({end_, next_tally, draws ? next_draw_ : end_});
  const auto before = static_cast<std::uint64_t>(steps());
  recorder_->advance(tuned_.dynamics, ensemble_.one_launch(tuned_.dynamics, stop - steps()));
  if (draws && steps() == next_draw_) {
    draws_.add(ensemble_, tuned_.dynamics);
    next_draw_ += spacing_;
  }
  if (steps() == next_tally) {
    tallies_.sums += take_tallies(ensemble_).sums;
  } else if (steps() < kStepsPerTally &&
             std::bit_width(static_cast<std::uint64_t>(steps())) > std::bit_width(before)) {
    peek_at_tallies(ensemble_);  // for the progress line, ever more rarely
  }
}

/// At the end of the move that is under way then.
void Sampling::judge_at(double step) {
  end_ = steps() + ensemble_.steps_to_end_of_move(tuned_.dynamics,
                                                  std::max<std::int64_t>(whole(step) - steps(), 1));
}

bool Sampling::is_out_of_patience() const {
  return !plan_.sampler.steps && static_cast<double>(steps()) >= most_steps_;
}

Assessment Sampling::assess_so_far() {
  return assess(*recorder_, tuned_.dynamics, plan_.sampler.tuning.accuracy, is_out_of_patience());
}

BiasVerdict Sampling::bias_verdict() {
  const std::optional<Halves> halves =
      tuned_.dynamics.is_adjusted() ? std::nullopt : Halves::of(ensemble_, *recorder_);
  return halves ? judge_bias(*halves, plan_.definition().names, tuned_.dynamics.integrator.order,
                             plan_.sampler.tuning.accuracy)
                : BiasVerdict();
}

/// How many times its present length the run should have.
double Sampling::shortfall_of(const Assessment& assessment) {
  const Estimates& estimates = assessment.estimates;
  const Eigen::ArrayXd errors = judged_errors(estimates, assessment.kinds);
  const double shortfall = std::max({square(largest(errors) / plan_.sampler.tuning.accuracy),
                                     kWantedEssPerBatch / estimates.least_ess_per_batch(),
                                     estimates.unmixed_value() ? kGrowthWhileInDoubt : 0.0});
  if (shortfall > 1 || !bias_verdict().is_in_doubt) {
    return shortfall;
  }
  const auto done = static_cast<double>(steps());
  accurate_at_ = accurate_at_.value_or(done);
  return std::min(kGrowthWhileInDoubt, kPatienceWithBias * *accurate_at_ / done);
}

/// A chain that is far out in a tail looks trapped, and yet comes back.
bool Sampling::is_stalled(Estimates estimates) {
  judge_outliers_by_median(*recorder_, estimates);
  const double steps_per_batch = static_cast<double>(steps()) / batches_per_chain(ensemble_);
  return estimates.unmixed_value() &&
         stall_.is_stalled_at(estimates, steps_per_batch, tuned_.dynamics.step_size);
}

void Sampling::judge() {
  const Assessment assessment = assess_so_far();
  const Estimates& estimates = assessment.estimates;
  const double shortfall = shortfall_of(assessment);
  const auto done = static_cast<double>(steps());
  has_stalled_ = estimates.unmixed_value() && is_stalled(estimates);
  if (shortfall > 1 && done < most_steps_ && !has_stalled_) {
    goal_ = std::min(done * shortfall, most_steps_);
    judge_at(std::min(std::clamp(*goal_, 1.1 * done, 2 * done), most_steps_));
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
  if (tallies_.moves() == 0) {
    // The steps were too few for one trajectory, so the chains are where they began.
    const Eigen::ArrayXd& centre = recorder_->frame().centre;
    estimates.moments = snapshot_sums(ensemble_, tuned_.dynamics, centre).moments(centre);
  }
  return {.estimates = std::move(estimates),
          .kinds = std::move(assessment.kinds),
          .histograms = recorder_->histograms(tuned_.dynamics),
          .bias = bias_verdict().proven,
          .tallies = tallies_,
          .steps = steps(),
          .is_prolonged = is_prolonged_,
          .is_finished = is_finished(),
          .has_stalled = has_stalled_,
          .is_out_of_patience = is_out_of_patience()};
}

void Sampling::archive(Archive& archive) {
  archive("recorder", recorder_ ? *recorder_ : recorder_.emplace(ensemble_, Histograms::kOn));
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
}

}  // namespace mchmc::detail
