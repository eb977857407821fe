#include "mchmc/host/run/sampling.hpp"

#include <algorithm>

namespace mchmc::detail {
namespace {

/// Enough for a batch's mean to be nearly normal and nearly free of its start: R-hat is 1.04.
constexpr double kWantedEssPerBatch = 12;
/// An sd needs (kurtosis − 1)/4 times the samples that a mean does.
constexpr double kPatience = 60;
/// Where the warm-up gave no measure of the time that a sample takes.
constexpr double kAssumedLengthsPerSample = 100;
constexpr double kLeastStepsAfterUnsettled = 20000;
/// Counts in float are exact this far and more.
constexpr std::int64_t kStepsPerTally = 4096;

class Sampling {
 public:
  Sampling(Ensemble& ensemble, const Plan& plan, const Tuned& tuned, Draws& draws)
      : ensemble_(ensemble),
        tuned_(tuned),
        dynamics_(tuned.dynamics),
        accuracy_(plan.tuning.accuracy),
        recorder_(ensemble, tuned.frame ? *tuned.frame : present_frame(ensemble, dynamics_),
                  Histograms::kOn),
        draws_(draws),
        wanted_draws_(plan.job.draws.value_or(0)) {}

  Sampled for_steps(std::int64_t steps) {
    most_draws_ = wanted_draws_;
    spacing_ = steps / std::max<std::int64_t>(wanted_draws_, 1);
    run_until(steps);
    return result(recorder_.estimates());
  }

  Sampled to_accuracy(Phase& phase, bool was_warmed_up) {
    const double expected =
        expected_steps(tuned_.steps_per_sample.value_or(2 * steps_per_length()));
    double most = kPatience * expected_steps(tuned_.steps_per_sample.value_or(
                                  kAssumedLengthsPerSample * steps_per_length()));
    if (was_warmed_up && !tuned_.settled) {
      most = std::min(
          most, std::max(kLeastStepsAfterUnsettled, static_cast<double>(ensemble_.steps()) / 2));
    }
    // The draws should cover the run, and not be the same point twice.
    most_draws_ = wanted_draws_ > 0 ? std::max(wanted_draws_, draws_.room()) : 0;
    spacing_ = whole(std::max(
        std::min(expected, most) / static_cast<double>(std::max<std::int64_t>(wanted_draws_, 1)),
        dynamics_.steps_per_move()));

    for (double goal = std::min(expected, most), next = goal / 2;;) {
      phase.expect(whole(goal));
      run_until(recorder_.steps() +
                ensemble_.steps_to_end_of_move(
                    dynamics_, std::max<std::int64_t>(whole(next) - recorder_.steps(), 1)));
      Estimates estimates = recorder_.estimates();
      const auto done = static_cast<double>(recorder_.steps());
      const double shortfall = shortfall_of(estimates);
      if (shortfall <= 1 || done >= most) {
        return with_all_draws(std::move(estimates), phase);
      }
      goal = std::min(done * shortfall, most);
      next = std::min(std::clamp(goal, 1.1 * done, 2 * done), most);
    }
  }

 private:
  static std::int64_t whole(double steps) { return std::llround(std::ceil(std::min(steps, 1e15))); }

  double steps_per_length() const {
    return std::clamp(dynamics_.decoherence_length / dynamics_.step_size, 1.0, 1000.0);
  }

  double expected_steps(double steps_per_sample) const {
    const double batches = std::max(ensemble_.chains(), kLeastBatches);
    const double samples = std::max(kWantedEssPerBatch * batches, 1 / square(accuracy_));
    return steps_per_sample * samples / ensemble_.chains();
  }

  /// How many times its present length the run should have.
  double shortfall_of(const Estimates& estimates) const {
    return std::max({square(largest(estimates.relative_errors()) / accuracy_),
                     kWantedEssPerBatch / estimates.least_ess_per_batch(),
                     estimates.unmixed_value() ? 1.5 : 0.0});
  }

  void run_until(std::int64_t end) {
    while (recorder_.steps() < end) {
      const std::int64_t done = recorder_.steps();
      const std::int64_t next_tally = (done / kStepsPerTally + 1) * kStepsPerTally;
      const std::int64_t next_draw =
          draws_.count() < most_draws_ ? (draws_.count() + 1) * spacing_ : end + 1;
      recorder_.advance(dynamics_, std::min({end, next_tally, next_draw}) - done);
      if (recorder_.steps() == next_draw) {
        draws_.add(ensemble_, dynamics_);
      }
      if (recorder_.steps() == next_tally) {
        tallies_.sums += take_tallies(ensemble_).sums;
      }
    }
  }

  Sampled with_all_draws(Estimates estimates, Phase& phase) {
    if (draws_.count() >= wanted_draws_) {
      return result(std::move(estimates));
    }
    phase.expect(wanted_draws_ * spacing_);
    run_until(wanted_draws_ * spacing_);
    Sampled sampled = result(recorder_.estimates());
    sampled.prolonged_for_draws = true;
    return sampled;
  }

  Sampled result(Estimates estimates) {
    tallies_.sums += take_tallies(ensemble_).sums;
    require_a_sound_move(tallies_);
    if (tallies_.moves() == 0) {
      // The steps were too few for one trajectory, so the chains are where they began.
      const Eigen::ArrayXd& centre = recorder_.frame().centre;
      estimates.moments = snapshot_sums(ensemble_, dynamics_, centre).moments(centre);
    }
    return {std::move(estimates), recorder_.frame(), ensemble_.backend().histograms(), tallies_,
            recorder_.steps()};
  }

  Ensemble& ensemble_;
  const Tuned& tuned_;
  const Dynamics& dynamics_;
  double accuracy_;
  Recorder recorder_;
  Tallies tallies_;
  Draws& draws_;
  std::int64_t wanted_draws_;
  std::int64_t most_draws_ = 0;
  std::int64_t spacing_ = 0;  // of the draws, in steps
};

}  // namespace

Sampled sample(Ensemble& ensemble, const Plan& plan, const Tuned& tuned, Phase& phase,
               Draws& draws) {
  Sampling sampling(ensemble, plan, tuned, draws);
  return plan.job.steps ? sampling.for_steps(*plan.job.steps)
                        : sampling.to_accuracy(phase, plan.job.warmup != 0);
}

}  // namespace mchmc::detail
