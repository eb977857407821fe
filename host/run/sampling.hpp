#pragma once

// Sampling is the phase after warm-up, in which the dynamics are fixed and the estimates are
// gathered. Unless the job gives its steps, it sets a goal: the step by which the accuracy should
// be met. On the way it judges the estimates and moves the goal, until they are good enough, the
// chains have stalled, or it is out of patience, which means at its limit of steps. Each call of
// proceed() does one piece, the work between two possible checkpoints: a launch of steps, or a
// judgement.

#include <utility>

#include "host/checkpoint/resumable.hpp"
#include "host/diagnostics/stall.hpp"
#include "host/diagnostics/step_bias.hpp"
#include "host/diagnostics/tails.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/job/plan.hpp"
#include "host/run/draws.hpp"
#include "host/run/survey.hpp"
#include "host/tuning/tuning.hpp"

namespace mchmc::detail {

/// Its values are the watched ones.
struct Sampled {
  Estimates estimates;
  Moments moments_of_all;  // of all reported values, where some are not watched
  std::vector<ValueKind> kinds;
  std::vector<Histogram> histograms;
  std::vector<int> values_with_hidden_tails;
  std::optional<Bias> bias;  // that the step size is shown to leave
  Tallies tallies;
  std::int64_t steps = 0;
  bool is_prolonged = false;  // for its draws or by the user, beyond what its job says
  bool is_finished = false;
  bool has_stalled = false;
  bool is_out_of_patience = false;            // it has sampled as long as it would for its accuracy
  std::optional<double> rounding_error = {};  // a harmful one, at the last points

  std::vector<int> values_of(ValueKind kind) const;
};

/// Samples for the job's steps. Without those, until its accuracy is met and the chains agree, or
/// until that is hopeless.
class Sampling final : public Resumable {
 public:
  /// Its arguments must outlive it. Call begin(), or load it.
  Sampling(Ensemble& ensemble, const Plan& plan, const Tuned& tuned, Draws& draws);

  void begin();
  bool proceed() override;
  void archive(Archive& archive) override;

  std::int64_t steps() const { return recorder_->steps(); }
  bool is_finished() const { return steps() == end_ && !goal_ && extra_steps_ == 0; }
  std::int64_t expected_steps() const;
  std::int64_t steps_per_draw() const { return spacing_ > 0 ? spacing_ : 1; }
  /// Only a model that generates values has one.
  const std::optional<Survey>& survey() const { return survey_; }

  /// Goes on for so many steps after it would have ended.
  void extend(std::int64_t steps) { extra_steps_ += steps; }

  /// Once after each judgement that found the chains apart, it tells how.
  Disagreement take_disagreement() { return std::exchange(disagreement_, Disagreement::kNone); }

  /// The result so far. It changes how later sums round, so no checkpoint may follow it.
  Sampled result();

 private:
  void plan_for_accuracy();
  double steps_for_accuracy(double steps_per_sample) const;
  void judge_at(double step);
  void judge();
  double measure_shortfall(const Assessment& assessment);
  void look_for_stall(const Estimates& estimates);
  void give_up_if_level(double shortfall);
  bool is_out_of_patience() const;
  Assessment assess_so_far();
  BiasVerdict bias_verdict();
  void advance();
  void begin_extension();

  Ensemble& ensemble_;
  const Plan& plan_;
  const Tuned& tuned_;
  Draws& draws_;
  std::optional<Recorder> recorder_;
  std::optional<Survey> survey_;
  Tallies tallies_;
  // All of these count steps of sampling.
  std::int64_t end_ = 0;        // of the run, or of the steps before the next judgement
  std::optional<double> goal_;  // where the accuracy should be met, until it is
  double most_steps_ = 0;
  std::int64_t extra_steps_ = 0;
  std::int64_t spacing_ = 0;  // of the draws; 0 for none
  std::int64_t next_draw_ = 0;
  std::int64_t most_draws_ = 0;
  bool is_prolonged_ = false;
  StallDetector stall_;
  bool has_stalled_ = false;
  Disagreement disagreement_ = Disagreement::kNone;
  // After tempering: the shortfall of an earlier judgement, and its step.
  double earlier_shortfall_ = HUGE_VAL;
  double earlier_steps_ = 0;
  std::optional<double> accurate_at_;  // where the accuracy was first met, if a bias was in doubt
};

}  // namespace mchmc::detail
