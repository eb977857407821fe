// Settling is the last stage of the ensemble's warm-up. It runs the sampler that will do the
// sampling, in windows: runs of steps that grow longer, and are each recorded and judged like a
// short sampling run. ε is corrected within a window, and L, the centring and the preconditioner
// after it. The chains have mixed when a window gives every batch (a chain, or a stretch of one) a
// few effective samples, and agrees with the window before. Settling ends once they have, or when
// longer windows bring no progress. Only the watched values are judged so. Where there are others,
// ln p stands for them, and must have stopped drifting.

#include <algorithm>

#include "host/diagnostics/stall.hpp"
#include "host/tuning/rules/settling.hpp"
#include "host/tuning/stages.hpp"
#include "host/tuning/stuck_chains.hpp"
#include "host/tuning/window.hpp"

namespace mchmc::detail {
namespace {

constexpr double kWindowGrowth = 1.5;
/// With fewer chains than this, the first window is longer by the ratio of the two.
constexpr int kChainsOfAShortFirstWindow = 8;
/// The approach took leapfrog steps, and its L is longer than suits sampling. Settling begins with
/// these shares of its L, and of its ε times the root of the gradients in a step.
constexpr double kShareOfApproachLength = 0.6;
constexpr double kShareOfApproachStep = 0.7;
/// A window that leaves ε above this share of what it was has not cut it.
constexpr double kShareOfAnUncutStep = 0.9;
/// Chains that keep going back to where they were restarted from belong there.
constexpr int kMostRestarts = 5;
/// The rounding error that a frozen coordinate counts as. It is far above what is harmless.
constexpr double kErrorOfAFrozenCoordinate = 1;

class Settling final : public Resumable {
 public:
  Settling(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        last_step_(last_step),
        space_(tuner.make_space()),
        window_(tuner, space_, control_, last_step) {}

  bool proceed() override {
    if (!window_.is_open()) {
      if (steps_left() <= 0) {
        return false;
      }
      open_window();
    }
    window_.proceed();
    if (window_.is_open()) {
      return true;
    }
    return review_window();
  }

  void archive(Archive& archive) override {
    archive("space", space_);
    archive("control", control_);
    archive("window", window_);
    archive("window_steps", window_steps_);
    archive("is_last", is_last_);
    archive("step_size_before", step_size_before_);
    archive("restarts", restarts_);
    archive("previous", previous_);
    archive("previous_log_density", previous_log_density_);
    archive.added("stall", stall_);
  }

 private:
  const Dynamics& dynamics() const { return tuner_.dynamics(); }
  std::int64_t steps_left() const { return last_step_ - ensemble_.steps(); }

  /// Adapts the ε and L of the approach to the sampler, and sizes the first window.
  void begin() {
    if (!tuner_.is_taken_up) {
      tuner_.set_step_size(dynamics().step_size * kShareOfApproachStep *
                           std::sqrt(dynamics().integrator.splitting.gradients));
      tuner_.set_length(dynamics().decoherence_length * kShareOfApproachLength);
    }
    limit_length(tuner_);
    window_steps_ = kLegsPerWindow * steps_per_length(dynamics()) *
                    std::max(1, kChainsOfAShortFirstWindow / ensemble_.chains());
  }

  void open_window() {
    if (window_steps_ == 0) {
      begin();
    }
    // If this window and the next do not both fit, this one takes all the steps that are left.
    is_last_ = static_cast<double>(steps_left()) < (1 + kWindowGrowth) * window_steps_;
    step_size_before_ = dynamics().step_size;
    window_.open(is_last_ ? steps_left() : std::llround(window_steps_), previous_.has_value());
  }

  /// Judges the window that has closed, and prepares for the next. Returns false if settling is
  /// over.
  bool review_window() {
    const Estimates estimates = window_.conclude();
    // If every move failed and ε is no longer being cut, no later move will succeed.
    if (dynamics().step_size > kShareOfAnUncutStep * step_size_before_) {
      require_a_sound_move(window_.tallies());
    }
    correct_length(tuner_, estimates, window_.tallies());
    tuner_.result.dynamics.mixes_in_short_steps =
        control_.has_seen_divergences() && !tuner_.request.step_size;

    const bool is_slow =
        estimates.least_ess_per_batch() < wanted_ess_per_batch(dynamics().mixes_in_short_steps);
    const Findings findings =
        Findings::of(estimates.moments, estimates.mcse_mean, estimates.mcse_sd);
    const bool has_mixed =
        !is_slow && previous_ && !previous_->differ_from(findings) && !does_log_density_drift();
    previous_ = findings;
    previous_log_density_ = window_.log_density();
    tuner_.result.settled = has_mixed;

    if (has_a_frozen_coordinate(space_.positions(), space_.count(),
                                epsilon_of(ensemble_.precision()))) {
      tuner_.result.rounding_error =
          std::max(tuner_.result.rounding_error, kErrorOfAFrozenCoordinate);
      if (tuner_.yields_to_rounding) {
        return false;
      }
    }
    const bool is_done = has_mixed && control_.has_seen_enough_moves(tuner_.request);
    if (is_last_ || (is_done && !tuner_.request.steps)) {
      return false;
    }

    if (is_slow) {
      tuner_.result.are_chains_apart = are_chains_far_apart(estimates);
      const bool has_stalled = treat_slow_mixing(estimates);
      if (has_stalled) {
        tuner_.result.has_stalled = true;
        return false;
      }
    }
    prepare_next_window(is_slow);
    return true;
  }

  /// Unlike a lattice's sites, ln p is the same in all modes that a symmetry relates.
  bool does_log_density_drift() const {
    const auto level_of = [](const PooledSpread& spread) {
      return Level{spread.count(), spread.mean()[0], spread.variance()[0]};
    };
    const PooledSpread& now = window_.log_density();
    return previous_log_density_.count() > 0 && now.count() > 0 &&
           has_drifted(level_of(previous_log_density_), level_of(now));
  }

  /// Restarts stuck chains, or else records the window as evidence of a stall. Returns true if
  /// settling should give up, which it never does where its steps are given.
  bool treat_slow_mixing(const Estimates& estimates) {
    if (restarts_ < kMostRestarts) {
      const bool were_stuck = restart_stuck_chains(ensemble_);
      if (were_stuck) {
        ++restarts_;
        forget_the_past();
        return false;
      }
    }
    const double steps_per_batch = window_steps_ / batches_per_chain(ensemble_);
    stall_.record(estimates, steps_per_batch, dynamics().step_size);
    return stall_.is_stalled(estimates, steps_per_batch) && !tuner_.request.steps;
  }

  /// Chains that mix well keep their centring, so that their points add up.
  void prepare_next_window(bool is_slow) {
    if (ensemble_.centring() && is_slow) {
      tuner_.recentre(space_);
    } else {
      tuner_.precondition(space_);
    }
    limit_length(tuner_);
    window_steps_ =
        std::max(kWindowGrowth * window_steps_, kLegsPerWindow * steps_per_length(dynamics()));
  }

  void forget_the_past() {
    stall_ = {};
    control_.fade(0);
    previous_.reset();
    space_.forget_down_to(0);
    space_.points().forget_down_to(0);
    space_.add(ensemble_);
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  std::int64_t last_step_;
  PhaseSpace space_;
  StepSizeControl control_;
  Window window_;
  double window_steps_ = 0;
  bool is_last_ = false;
  double step_size_before_ = 0;  // when the window opened
  int restarts_ = 0;
  std::optional<Findings> previous_;  // of the window before
  PooledSpread previous_log_density_{{kLogDensity, 1}};
  StallDetector stall_;
};

}  // namespace

std::unique_ptr<Resumable> make_settling(Tuner& tuner, std::int64_t last_step) {
  return std::make_unique<Settling>(tuner, last_step);
}

}  // namespace mchmc::detail
