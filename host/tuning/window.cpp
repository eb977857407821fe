#include "host/tuning/window.hpp"

#include <algorithm>

#include "host/diagnostics/tails.hpp"

namespace mchmc::detail {

Window::Window(Tuner& tuner, PhaseSpace& space, StepSizeControl& control, std::int64_t last_step)
    : tuner_(tuner),
      ensemble_(tuner.ensemble),
      space_(space),
      control_(control),
      last_step_(last_step) {}

void Window::open(std::int64_t steps, bool averages) {
  recorder_.emplace(ensemble_, tuner_.result.frame ? *tuner_.result.frame
                                                   : present_frame(ensemble_, tuner_.dynamics()));
  space_.forget_down_to(space_.count() / 2);
  control_.fade(0.5);
  tuner_.renew_reference();
  tallies_ = {};
  steps_ = steps;
  averages_ = averages;
  leg_ = 0;
  piece_end_ = 0;
  begin_next_leg();
}

void Window::proceed() {
  if (recorder_->steps() == piece_end_) {
    plan_piece();
  }
  Dynamics moving = tuner_.dynamics();
  if (is_cut_) {
    moving.decoherence_length = moving.step_size / 2;
  }
  recorder_->advance(moving, ensemble_.one_launch(moving, piece_end_ - recorder_->steps()));
  if (recorder_->steps() < piece_end_) {
    return;
  }
  space_.add(ensemble_);
  if (recorder_->steps() >= leg_end()) {
    const Tallies tallies = take_tallies(ensemble_);
    tallies_.sums += tallies.sums;
    control_.correct(tuner_, tallies, averages_ ? 1 / std::sqrt(leg_) : 1);
    tuner_.note_milestone(median_log_density(ensemble_));
    begin_next_leg();
  }
}

/// A long trajectory may have run past whole legs.
void Window::begin_next_leg() {
  while (is_open() && recorder_->steps() >= leg_end()) {
    ++leg_;
  }
  const double wanted_points = space_.is_dense() ? 8.0 * ensemble_.dimension() + 64 : 64;
  pieces_left_ = static_cast<int>(std::ceil(wanted_points / ensemble_.chains() / kLegsPerWindow));
}

/// A piece ends between two moves. Trajectories that no longer fit the warm-up are cut.
void Window::plan_piece() {
  const std::int64_t leg_left = leg_end() - recorder_->steps();
  const double part =
      std::max(static_cast<double>(leg_left) / pieces_left_, steps_per_length(tuner_.dynamics()));
  const std::int64_t at_least = std::min(leg_left, static_cast<std::int64_t>(std::ceil(part)));
  const std::int64_t whole = ensemble_.steps_to_end_of_move(tuner_.dynamics(), at_least);
  const std::int64_t warmup_left = last_step_ - ensemble_.steps();
  is_cut_ = whole > warmup_left;
  piece_end_ += is_cut_ ? std::min(at_least, warmup_left) : whole;
  pieces_left_ = std::max(1, pieces_left_ - 1);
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
  archive("recorder", recorder_ ? *recorder_ : recorder_.emplace(ensemble_, Histograms::kOff));
  archive("tallies", tallies_);
  archive("steps", steps_);
  archive("averages", averages_);
  archive("pieces_left", pieces_left_);
  archive("piece_end", piece_end_);
  archive("is_cut", is_cut_);
}

}  // namespace mchmc::detail
