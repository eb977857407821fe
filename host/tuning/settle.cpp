#include <algorithm>
#include <utility>

#include "host/diagnostics/stall.hpp"
#include "host/tuning/stages.hpp"
#include "host/tuning/stuck_chains.hpp"
#include "host/tuning/window.hpp"

namespace mchmc::detail {
namespace {

constexpr double kWindowGrowth = 1.5;
/// The effective samples that a batch must gather in one window. A target with narrow places tends
/// to have slow tails too, which only longer windows fill, or show up.
constexpr double kEssOfASettledBatch = 3;
constexpr double kEssOfASettledBatchWithDivergences = 6;
/// Chains that keep going back to where they were restarted from belong there.
constexpr int kMostRestarts = 5;

class Settling final : public Resumable {
 public:
  Settling(Tuner& tuner, std::int64_t last_step)
      : tuner_(tuner),
        ensemble_(tuner.ensemble),
        last_step_(last_step),
        space_(tuner.preconditioner.wants_dense(INFINITY)),
        window_(tuner, space_, control_, last_step) {}

  bool proceed() override {
    if (!window_.is_open()) {
      if (steps_left() <= 0) {
        return false;
      }
      open_window();
    }
    window_.proceed();
    return window_.is_open() || goes_on();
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
    archive.added("stall", stall_);
  }

 private:
  const Dynamics& dynamics() const { return tuner_.dynamics(); }
  std::int64_t steps_left() const { return last_step_ - ensemble_.steps(); }

  void open_window() {
    if (window_steps_ == 0) {
      if (!tuner_.is_taken_up) {
        // The approach took leapfrog steps, and coasted further than suits sampling.
        tuner_.set_step_size(dynamics().step_size * 0.7 *
                             std::sqrt(dynamics().integrator.splitting.gradients));
        tuner_.set_length(dynamics().decoherence_length * 0.6);
      }
      limit_length(tuner_);
      window_steps_ =
          kLegsPerWindow * steps_per_length(dynamics()) * std::max(1, 8 / ensemble_.chains());
    }
    is_last_ = static_cast<double>(steps_left()) < (1 + kWindowGrowth) * window_steps_;
    step_size_before_ = dynamics().step_size;
    window_.open(is_last_ ? steps_left() : std::llround(window_steps_), previous_.has_value());
  }

  /// Judges the window that has closed, and prepares for the next if there is to be one.
  bool goes_on() {
    const Estimates estimates = window_.conclude();
    // Where nothing moves even at a shorter step, nothing ever will.
    if (dynamics().step_size > 0.9 * step_size_before_) {
      require_a_sound_move(window_.tallies());
    }
    const double length_factor = correct_length(tuner_, estimates, window_.tallies());
    tuner_.result.dynamics.mixes_in_short_steps =
        control_.has_seen_divergences() && !tuner_.request.step_size;

    const bool is_tuned =
        abs(log(dynamics().step_size / step_size_before_)) < 0.2 && abs(log(length_factor)) < 0.25;
    const double wanted_ess =
        dynamics().mixes_in_short_steps ? kEssOfASettledBatchWithDivergences : kEssOfASettledBatch;
    const bool is_slow = estimates.least_ess_per_batch() < wanted_ess;
    const std::optional<Findings> before = std::exchange(
        previous_, Findings::of(estimates.moments, estimates.mcse_mean, estimates.mcse_sd));
    const bool has_mixed = !is_slow && before && !before->differ_from(*previous_);
    const bool had_mixed = std::exchange(tuner_.result.settled, has_mixed);
    if (has_a_frozen_coordinate()) {
      tuner_.result.rounding_error = std::max(tuner_.result.rounding_error, 1.0);
      if (tuner_.yields_to_rounding) {
        return false;
      }
    }
    const bool is_done =
        has_mixed && (is_tuned || had_mixed) && control_.has_seen_enough_moves(tuner_.request);
    if (is_last_ || (is_done && !tuner_.request.steps)) {
      return false;
    }

    if (is_slow && restarts_ < kMostRestarts && restart_stuck_chains(ensemble_)) {
      ++restarts_;
      forget_the_past();
    } else if (is_slow && has_stalled(estimates)) {
      tuner_.result.has_stalled = true;
      return false;
    }
    tuner_.precondition(space_);
    limit_length(tuner_);
    window_steps_ =
        std::max(kWindowGrowth * window_steps_, kLegsPerWindow * steps_per_length(dynamics()));
    return true;
  }

  /// A warm-up whose steps are given takes them all.
  bool has_stalled(const Estimates& estimates) {
    const double steps_per_batch = window_steps_ / batches_per_chain(ensemble_);
    return stall_.is_stalled_at(estimates, steps_per_batch, dynamics().step_size) &&
           !tuner_.request.steps;
  }

  void forget_the_past() {
    stall_ = {};
    control_.fade(0);
    previous_.reset();
    space_.forget_down_to(0);
    space_.add(ensemble_);
  }

  /// One that spreads over a few of its last bits at most, while others move. Its gradient may be
  /// exactly 0, and then no energy error shows it.
  bool has_a_frozen_coordinate() const {
    const double bit = epsilon_of(ensemble_.precision());
    const auto is_frozen =
        (space_.positions().variance().sqrt() < 2 * bit * space_.positions().mean.array().abs())
            .eval();
    return space_.count() >= 16 && is_frozen.any() && !is_frozen.all();
  }

  Tuner& tuner_;
  Ensemble& ensemble_;
  std::int64_t last_step_;
  PhaseSpace space_;
  StepSizeControl control_;
  Window window_;
  double window_steps_ = 0;
  bool is_last_ = false;
  double step_size_before_ = 0;  // the open window
  int restarts_ = 0;
  std::optional<Findings> previous_;
  StallDetector stall_;
};

}  // namespace

std::unique_ptr<Resumable> make_settling(Tuner& tuner, std::int64_t last_step) {
  return std::make_unique<Settling>(tuner, last_step);
}

}  // namespace mchmc::detail
