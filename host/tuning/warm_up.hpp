#pragma once

#include "mchmc/host/tuning/stages.hpp"

namespace mchmc::detail {

/// Takes chains that have just started to the mass, and tunes their dynamics. It leaves the
/// preconditioner with the ensemble, and the tallies clear.
class WarmUp final : public Stage {
 public:
  /// Both must outlive it.
  WarmUp(Ensemble& ensemble, const TuningRequest& request);

  bool proceed() override;
  void archive(Archive& archive) override;

  const Tuned& result() const { return tuner_.result; }

 private:
  /// Checkpoints hold these numbers.
  enum class Part { kApproach = 0, kTuning = 1, kDone = 2 };

  void enter(Part part);
  void make_stage();

  Tuner tuner_;
  Part part_ = Part::kApproach;
  std::int64_t last_step_ = 0;  // of the present part
  std::unique_ptr<Stage> stage_;
};

/// A whole warm-up at once.
Tuned warm_up(Ensemble& ensemble, const TuningRequest& request);

}  // namespace mchmc::detail
