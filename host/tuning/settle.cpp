#include <algorithm>
#include <utility>

#include "mchmc/host/diagnostics/recorder.hpp"
#include "mchmc/host/diagnostics/step_errors.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/tuning/stages.hpp"
#include "mchmc/host/tuning/stuck_chains.hpp"

namespace mchmc::detail {
namespace {

constexpr int kLegsPerWindow = 4;
constexpr double kWindowGrowth = 1.5;
/// The effective samples that a batch must gather in one window. A target with narrow places tends
/// to have slow tails too, which only longer windows fill, or show up.
constexpr double kEssOfASettledBatch = 3;
constexpr double kEssOfASettledBatchWithDivergences = 6;
/// Chains that keep going back to where they were restarted from belong there.
constexpr int kMostRestarts = 5;
constexpr double kWantedRejections = 0.15;
constexpr double kMostStepsPerLength = 500;
/// Divergences are too rare to measure at each ε. They are pooled as if they grew as this power of
/// it.
constexpr double kDivergenceExponent = 6;

/// Whether any mean or sd moved between two windows by more than their errors explain.
bool has_drifted(const Estimates& before, const Estimates& after) {
  const Eigen::ArrayXd means = (after.moments.mean - before.moments.mean).square() /
                               (after.mcse_mean.square() + before.mcse_mean.square());
  const Eigen::ArrayXd sds =
      (after.moments.variance.sqrt() - before.moments.variance.sqrt()).square() /
      (after.mcse_sd.square() + before.mcse_sd.square());
  return std::max(largest(means), largest(sds)) > square(rare_z_score(2 * means.size()));
}

class Settle {
 public:
  Settle(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        last_step_(last_step),
        space_(tuner.preconditioner.wants_dense(INFINITY)) {}

  void run(bool uses_all_steps) {
    // The approach took leapfrog steps, and coasted further than suits sampling.
    tuner_.set_step_size(dynamics().step_size * 0.7 *
                         std::sqrt(dynamics().integrator.splitting.gradients));
    tuner_.set_length(dynamics().decoherence_length * 0.6);
    double steps = kLegsPerWindow * steps_per_length() * std::max(1, 8 / ensemble_.chains());
    for (int windows = 0; steps_left() > 0;) {
      const bool is_last = static_cast<double>(steps_left()) < (1 + kWindowGrowth) * steps;
      const double step_size_before = dynamics().step_size;
      const std::int64_t window = is_last ? steps_left() : std::llround(steps);
      Estimates estimates = run_window(window);
      // Where nothing moves even at a shorter step, nothing ever will.
      if (dynamics().step_size > 0.9 * step_size_before) {
        require_a_sound_move(window_);
      }
      const double length_factor = tune_length(estimates);
      tuner_.result.dynamics.mixes_in_short_steps = divergences_ > 0.1 && !tuner_.request.step_size;

      const bool is_tuned =
          abs(log(dynamics().step_size / step_size_before)) < 0.2 && abs(log(length_factor)) < 0.25;
      const double wanted_ess = dynamics().mixes_in_short_steps ? kEssOfASettledBatchWithDivergences
                                                                : kEssOfASettledBatch;
      const bool is_slow = estimates.least_ess_per_batch() < wanted_ess;
      const bool has_mixed = !is_slow && previous_ && !has_drifted(*previous_, estimates);
      const bool had_mixed = std::exchange(tuner_.result.settled, has_mixed);
      previous_ = std::move(estimates);
      if (has_a_frozen_coordinate()) {
        tuner_.result.rounding_error = std::max(tuner_.result.rounding_error, 1.0);
        if (tuner_.request.yields_to_rounding) {
          break;
        }
      }
      if (is_last ||
          (has_mixed && (is_tuned || had_mixed) && has_seen_enough_moves() && !uses_all_steps)) {
        break;
      }
      // A quick run need not read every chain.
      const int examined = ++windows < 4 ? kSampledChains : ensemble_.chains();
      if (is_slow && restarts_ < kMostRestarts && restart_stuck_chains(ensemble_, examined)) {
        ++restarts_;
        forget_the_past();
      }
      tuner_.precondition(space_);
      steps = std::max(kWindowGrowth * steps, kLegsPerWindow * steps_per_length());
    }
  }

 private:
  const Dynamics& dynamics() const { return tuner_.dynamics(); }
  std::int64_t steps_left() const { return last_step_ - ensemble_.steps(); }

  double steps_per_length() const {
    return std::clamp(dynamics().decoherence_length / dynamics().step_size, 1.0,
                      kMostStepsPerLength);
  }

  void forget_the_past() {
    divergences_ = exposure_ = 0;
    previous_.reset();
    space_.forget_down_to(0);
    space_.add(ensemble_);
  }

  /// One that spreads over a few of its last bits at most, while others move. Its gradient may be
  /// exactly 0, and then no energy error shows it.
  bool has_a_frozen_coordinate() const {
    const double bit =
        ensemble_.precision() == Precision::kFloat ? kEpsilon<float> : kEpsilon<double>;
    const auto is_frozen =
        (space_.positions().variance().sqrt() < 2 * bit * space_.positions().mean.array().abs())
            .eval();
    return space_.count() >= 16 && is_frozen.any() && !is_frozen.all();
  }

  /// To tell whether divergences are as rare as they should be.
  bool has_seen_enough_moves() const {
    return tuner_.request.step_size || moves_ * tolerated_divergence(tuner_.request.accuracy) >= 1;
  }

  /// ε changes after each leg of the window.
  Estimates run_window(std::int64_t steps) {
    Recorder recorder(ensemble_, tuner_.result.frame ? *tuner_.result.frame
                                                     : present_frame(ensemble_, dynamics()));
    space_.forget_down_to(space_.count() / 2);
    tuner_.result.dynamics.reference_log_density = median_log_density(ensemble_);
    window_ = {};
    divergences_ /= 2;
    exposure_ /= 2;
    const double wanted_points = space_.is_dense() ? 8.0 * ensemble_.dimension() + 64 : 64;
    const auto snapshots =
        static_cast<int>(std::ceil(wanted_points / ensemble_.chains() / kLegsPerWindow));
    for (int leg = 1; leg <= kLegsPerWindow; ++leg) {
      const std::int64_t leg_end = steps * leg / kLegsPerWindow;
      if (recorder.steps() >= leg_end) {
        continue;
      }
      for (int left = snapshots; recorder.steps() < leg_end; left = std::max(1, left - 1)) {
        const double part = static_cast<double>(leg_end - recorder.steps()) / left;
        advance(recorder,
                std::min(leg_end - recorder.steps(),
                         static_cast<std::int64_t>(std::ceil(std::max(part, steps_per_length())))));
        space_.add(ensemble_);
      }
      const Tallies tallies = take_tallies(ensemble_);
      window_.sums += tallies.sums;
      moves_ += tallies.moves();
      tune_step_size(tallies, leg);
      tuner_.note_milestone(median_log_density(ensemble_));
    }

    Estimates estimates = recorder.estimates();
    const double ess = estimates.least_ess_per_batch() * estimates.batch_count;
    tuner_.result.steps_per_sample =
        static_cast<double>(recorder.steps()) * ensemble_.chains() / std::max(ess, 1.0);
    if (ensemble_.chains() < kLeastBatches) {
      tuner_.result.frame = {estimates.moments.mean, estimates.moments.variance.sqrt()};
    }
    return estimates;
  }

  /// Ends between two moves. Trajectories that no longer fit the warm-up are cut to single steps.
  void advance(Recorder& recorder, std::int64_t at_least) {
    Dynamics moving = dynamics();
    std::int64_t steps = ensemble_.steps_to_end_of_move(moving, at_least);
    if (steps > steps_left()) {
      moving.decoherence_length = moving.step_size / 2;
      steps = std::min(at_least, steps_left());
    }
    recorder.advance(moving, steps);
  }

  void tune_step_size(const Tallies& tallies, int leg) {
    // Later legs of a window correct less, and so average over it.
    const double gain = previous_ ? 1 / std::sqrt(leg) : 1;
    const double before = dynamics().step_size;
    double factor = std::pow(std::clamp(factor_for_errors(tallies), 0.6, 1.5), gain);
    if (dynamics().is_adjusted()) {
      divergences_ += tallies[kDivergentMoves];
      exposure_ += tallies[kSoundMoves];
      const double allowed = tolerated_divergence(tuner_.request.accuracy) * exposure_;
      const double for_divergences = std::pow(allowed / divergences_, 1 / kDivergenceExponent);
      factor = std::fmin(factor, std::max(for_divergences, 0.6));
      factor = std::min(factor, dynamics().decoherence_length / before);
    }
    tuner_.set_step_size(before * factor);
    exposure_ /= std::pow(dynamics().step_size / before, kDivergenceExponent);
    limit_length();
  }

  /// The change of ε that gives the wanted acceptance, or for unadjusted samplers the wanted bias.
  /// The exponents are steeper than the integrator's order, as the errors are near instability.
  double factor_for_errors(const Tallies& tallies) {
    const double order = dynamics().integrator.order;
    if (tallies.share_of(kFailedMoves) > (dynamics().is_adjusted() ? 0.9 : 0.25)) {
      return 0;
    }
    if (dynamics().is_adjusted()) {
      constexpr double kPriorMoves = 4;  // on target, to steady a short leg
      const double rejections =
          tallies[kSoundMoves] - tallies[kAcceptance] + kPriorMoves * kWantedRejections;
      return std::pow(kWantedRejections * (tallies[kSoundMoves] + kPriorMoves) / rejections,
                      1 / (order + 2));
    }
    const double wanted =
        ensemble_.dimension() * energy_variance_for_bias(tuner_.request.accuracy) +
        4 * square(rounding_error(ensemble_));
    return std::pow(wanted / tallies.energy_error_variance(), 1 / (2 * order + 3));
  }

  void limit_length() {
    if (dynamics().is_adjusted()) {
      tuner_.set_length(
          std::min(dynamics().decoherence_length, kMostStepsPerLength * dynamics().step_size));
    }
  }

  /// Moves L towards a fixed share of the distance between a typical value's effective samples.
  double tune_length(const Estimates& estimates) {
    const Eigen::ArrayXd times = window_.moves() / estimates.ess_of_mean;
    const double moves = quantile({times.begin(), times.end()}, 0.75);
    const double before = dynamics().decoherence_length;
    double factor = 1;
    if (!dynamics().is_adjusted()) {
      factor = std::sqrt(0.5 * moves * dynamics().step_size / before);
    } else if (window_.share_of(kFailedMoves) > 0.25) {
      factor = 0.7;  // a trajectory that meets a wall is lost, whatever ε is
    } else {
      // Rejections lengthen the time too, and a longer L is no cure for them.
      const double accepted_moves = (moves + 1) * window_.share_of(kAcceptance) - 1;
      // Some values mix no faster however long L is, so long trajectories are asked for less.
      const double wanted = 1.5 + steps_per_length() / 50;
      factor = std::pow(std::max(accepted_moves, 0.1) / wanted, 0.4);
      if (window_.share_of(kFailedMoves) > 0.15 || window_.share_of(kAcceptance) < 0.3) {
        factor = std::min(factor, 1.0);
      }
    }
    tuner_.set_length(before * std::clamp(factor, 0.5, 2.0));
    if (dynamics().is_adjusted()) {
      tuner_.set_length(
          std::max(dynamics().decoherence_length, std::min(before, dynamics().step_size)));
    }
    limit_length();
    return dynamics().decoherence_length / before;
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  std::int64_t last_step_;
  PhaseSpace space_;
  Tallies window_;
  int restarts_ = 0;
  double moves_ = 0;  // of all chains, in all windows
  double divergences_ = 0;
  double exposure_ = 0;  // the moves at the present ε that would have risked as many
  std::optional<Estimates> previous_;
};

}  // namespace

void settle(Tuner& tuner, std::int64_t last_step, bool uses_all_steps) {
  if (tuner.ensemble.steps() < last_step) {
    Settle(tuner, last_step).run(uses_all_steps);
  }
}

}  // namespace mchmc::detail
