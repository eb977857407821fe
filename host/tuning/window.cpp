#include "host/tuning/window.hpp"

#include <algorithm>
#include <utility>

#include "host/diagnostics/tails.hpp"

namespace mchmc::detail {
namespace {

/// When a window opens, the earlier points and the earlier evidence on divergences lose half their
/// weight.
constexpr int kPointWeightDivisor = 2;
constexpr double kKeptShareOfDivergences = 0.5;
/// A window's snapshots should hold so many points, or as many as the space keeps.
constexpr int kPointsPerWindow = 64;

}  // namespace

Window::Window(Tuner& tuner, PhaseSpace& space, StepSizeControl& control, std::int64_t last_step)
    : tuner_(tuner),
      ensemble_(tuner.ensemble),
      space_(space),
      control_(control),
      last_step_(last_step) {}

void Window::open(std::int64_t steps, bool averages) {
  Frame frame =
      tuner_.result.frame ? *tuner_.result.frame : present_frame(ensemble_, tuner_.dynamics());
  recorder_.emplace(ensemble_, std::move(frame));
  space_.forget_down_to(space_.count() / kPointWeightDivisor);
  space_.points().forget_down_to(std::max(space_.points().count() / kPointWeightDivisor,
                                          tuner_.preconditioner.needs().needed));
  control_.fade(kKeptShareOfDivergences);
  tuner_.renew_reference();
  tallies_ = {};
  log_density_ = PooledSpread({kLogDensity, 1});
  steps_ = steps;
  averages_ = averages;
  leg_ = 0;
  next_snapshot_ = 0;
  begin_next_leg();
}

void Window::proceed() {
  if (recorder_->steps() == next_snapshot_) {
    plan_snapshot();
  }
  Dynamics moving = tuner_.dynamics();
  if (is_cut_) {
    // With L below ε, every trajectory is one step.
    moving.decoherence_length = moving.step_size / 2;
  }
  recorder_->advance(moving, ensemble_.one_launch(moving, next_snapshot_ - recorder_->steps()));
  if (recorder_->steps() < next_snapshot_) {
    return;
  }
  space_.add(ensemble_);
  if (!ensemble_.watches_all()) {
    log_density_.add(ensemble_, bulk_of(ensemble_));
  }
  if (recorder_->steps() >= leg_end()) {
    end_leg();
    begin_next_leg();
  }
}

void Window::end_leg() {
  const Tallies tallies = take_tallies(ensemble_);
  tallies_.sums += tallies.sums;
  const double gain = averages_ ? 1 / std::sqrt(leg_) : 1;
  control_.correct(tuner_, tallies, gain);
  tuner_.note_milestone(median_log_density(ensemble_));
}

/// A long trajectory may have run past whole legs.
void Window::begin_next_leg() {
  while (is_open() && recorder_->steps() >= leg_end()) {
    ++leg_;
  }
  const double wanted_points = std::max(kPointsPerWindow, space_.points().capacity());
  snapshots_left_ =
      static_cast<int>(std::ceil(wanted_points / ensemble_.chains() / kLegsPerWindow));
}

/// Snapshots are spread over the leg, L apart or more where it has room, and each lies between two
/// moves. Trajectories that no longer fit the warm-up are cut to single steps.
void Window::plan_snapshot() {
  const std::int64_t leg_left = leg_end() - recorder_->steps();
  const double part = std::max(static_cast<double>(leg_left) / snapshots_left_,
                               steps_per_length(tuner_.dynamics()));
  const std::int64_t at_least = std::min(leg_left, static_cast<std::int64_t>(std::ceil(part)));
  const std::int64_t whole = ensemble_.steps_to_end_of_move(tuner_.dynamics(), at_least);
  const std::int64_t warmup_left = last_step_ - ensemble_.steps();
  is_cut_ = whole > warmup_left;
  next_snapshot_ += is_cut_ ? std::min(at_least, warmup_left) : whole;
  snapshots_left_ = std::max(1, snapshots_left_ - 1);
}

Estimates Window::conclude() {
  Estimates estimates = recorder_->estimates();
  judge_outliers_by_median(*recorder_, estimates);
  tuner_.result.slowest_values = places_of_largest(estimates.ess.inverse());
  const double ess = estimates.least_ess_per_batch() * estimates.batch_count;
  tuner_.result.steps_per_sample =
      static_cast<double>(recorder_->steps()) * ensemble_.chains() / std::max(ess, 1.0);
  if (ensemble_.chains() < kLeastBatches) {
    tuner_.result.frame = {estimates.moments.mean, estimates.moments.variance.sqrt()};
  }
  return estimates;
}

void Window::archive(Archive& archive) {
  archive("leg", leg_);
  if (!is_open()) {
    return;
  }
  if (!recorder_) {
    recorder_.emplace(ensemble_, Histograms::kOff);
  }
  archive("recorder", *recorder_);
  archive("tallies", tallies_);
  archive("log_density", log_density_);
  archive("steps", steps_);
  archive("averages", averages_);
  archive("pieces_left", snapshots_left_);
  archive("piece_end", next_snapshot_);
  archive("is_cut", is_cut_);
}

}  // namespace mchmc::detail
