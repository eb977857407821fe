#pragma once

#include "host/tuning/stages.hpp"

namespace mchmc::detail {

/// Takes chains that have just started to the mass, and tunes their dynamics. It leaves the
/// preconditioner with the ensemble, and the tallies clear.
class WarmUp final : public Resumable {
 public:
  enum class Stage { kApproach, kTuning, kDone };

  /// Both must outlive it. If it `yields_to_rounding`, it ends early once that has spoilt it.
  WarmUp(Ensemble& ensemble, const TuningRequest& request, bool yields_to_rounding = false);

  bool proceed() override;
  /// The tuned values, the milestones and the stage last. The state within the stage is private, so
  /// after another version the stage begins again, from the chains and the values that it had.
  void archive(Archive& archive) override;

  const Tuned& result() const { return tuner_.result; }
  Stage stage() const { return stage_; }

  /// Whether the chains have come as near to the mass as tuning alone will take them.
  bool has_approached() const;

  /// The present stage, in words.
  std::string_view stage_name() const;

  /// Takes an error that was measured from outside.
  void note_harmful_rounding(double error);

  /// After loading, if ln p has risen everywhere by a constant.
  void raise_reference(double rise) { tuner_.result.dynamics.reference_log_density += rise; }

 private:
  void enter(Stage stage);
  void take_up();
  std::int64_t given_steps_of_approach() const;
  void make_work();
  void note_drift();

  Tuner tuner_;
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
