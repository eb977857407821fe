#pragma once

#include "host/tuning/stages.hpp"

namespace mchmc::detail {

/// Takes chains that have just started to the mass, and tunes their dynamics. It leaves the
/// preconditioner with the ensemble, and the tallies clear.
class WarmUp final : public Stage {
 public:
  /// Checkpoints hold these numbers.
  enum class Part { kApproach = 0, kTuning = 1, kDone = 2 };

  /// Both must outlive it.
  WarmUp(Ensemble& ensemble, const TuningRequest& request);

  bool proceed() override;
  void archive(Archive& archive) override;

  const Tuned& result() const { return tuner_.result; }
  Part part() const { return part_; }

  /// Whether the chains have come as near to the mass as tuning alone will take them.
  bool has_approached() const;

  /// The present stage, in words.
  std::string_view stage_name() const;

  /// Takes an error that was measured from outside.
  void note_harmful_rounding(double error);

  /// After loading, if ln p has risen everywhere by a constant.
  void raise_reference(double rise) { tuner_.result.dynamics.reference_log_density += rise; }

 private:
  void enter(Part part);
  void make_stage();
  void note_drift();

  Tuner tuner_;
  Part part_ = Part::kApproach;
  std::int64_t last_step_ = 0;  // of the present part
  std::unique_ptr<Stage> stage_;
  // Where the values were at an earlier milestone, and the milestones that had been passed then.
  std::optional<Frame> earlier_frame_;
  std::size_t earlier_milestones_ = 0;
};

/// The stage with which such a warm-up ends, in words.
std::string_view last_stage_of(const TuningRequest& request);

/// A whole warm-up at once.
Tuned warm_up(Ensemble& ensemble, const TuningRequest& request);

}  // namespace mchmc::detail
