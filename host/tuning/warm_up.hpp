#pragma once

// Warm-up takes chains that have just started to the mass, where the target's probability lies, and
// tunes their step size ε, decoherence length L and preconditioner. It runs the stages of
// stages.hpp in turn: the approach, which gets near equilibrium quickly with biased steps, and then
// settling, which tunes the chosen sampler until the chains have mixed, or else the paper's tuning.
// A run with several modes has a stage of tempering too. Warm-up also measures rounding errors
// between the stages. Each call of proceed() does one piece, the work between two possible
// checkpoints.

#include <utility>

#include "host/tuning/stages.hpp"

namespace mchmc::detail {

/// When it ends, the ensemble has the tuned preconditioner, and its tallies are clear.
class WarmUp final : public Resumable {
 public:
  /// kTuning is settling, the paper's tuning or tempering.
  enum class Stage { kApproach, kTuning, kDone };

  /// The ensemble and the request must outlive it. If it `yields_to_rounding`, it ends early once
  /// the precision has proved too low.
  WarmUp(Ensemble& ensemble, const TuningRequest& request, bool yields_to_rounding = false);

  /// Its only stage is tempering, which places the chains itself.
  WarmUp(Ensemble& ensemble, const TuningRequest& request, TemperingTask task);

  bool proceed() override;

  /// Whether settling has found chains far apart, since this was last asked.
  bool take_doubt_of_one_mode() { return std::exchange(tuner_.result.are_chains_apart, false); }
  void note_lost_peak() { tuner_.result.tempered.value().has_lost_a_peak = true; }
  const std::optional<TemperingTask>& tempering_task() const { return tempering_task_; }

  /// Any later version can load the tuned values, the milestones and which stage it is in, but not
  /// the state within the stage. It then begins the stage again, from the saved chains and values.
  void archive(Archive& archive) override;

  const Tuned& result() const { return tuner_.result; }
  Stage stage() const { return stage_; }

  /// Whether the chains have come as near to the mass as tuning alone will take them.
  bool has_approached() const;

  /// The present stage, in words.
  std::string_view stage_name() const;

  /// Records a harmful rounding error that the caller has measured.
  void note_harmful_rounding(double error);

  /// Call it after loading, if ln p has risen everywhere by a constant.
  void raise_reference(double rise) { tuner_.result.dynamics.reference_log_density += rise; }

 private:
  void enter(Stage stage);
  void end_stage();
  bool should_probe_rounding() const;
  void take_up();
  std::int64_t given_steps_of_approach() const;
  void make_work();
  void note_drift();

  Tuner tuner_;
  std::optional<TemperingTask> tempering_task_;
  Stage stage_ = Stage::kApproach;
  std::int64_t last_step_ = 0;  // of the present stage
  std::unique_ptr<Resumable> work_;
  // Where the values were at an earlier milestone, and the milestones that had been passed then.
  std::optional<Frame> earlier_frame_;
  std::size_t earlier_milestones_ = 0;
};

/// The stage with which such a warm-up ends, in words.
std::string_view last_stage_of(const TuningRequest& request);

/// A whole warm-up at once.
Tuned warm_up(Ensemble& ensemble, const TuningRequest& request);

}  // namespace mchmc::detail
