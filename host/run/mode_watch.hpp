#pragma once

// Deciding whether a run is tempered, from where, and with how many chains. The first pass has a
// usual number. If its errors are above the accuracy, another follows with as many as they ask for.

#include "host/diagnostics/stall.hpp"
#include "host/job/plan.hpp"
#include "host/tempering/peaks.hpp"
#include "host/tuning/warm_up.hpp"

namespace mchmc::detail {

/// The tempering that a run should begin.
struct NextPass {
  TemperingTask task;
  int chains;
};

class ModeWatch {
 public:
  explicit ModeWatch(const Plan& plan);

  /// Each of these is asked at its moment: after any piece of warm-up, after its end, and when
  /// sampling ends with chains that disagree.
  std::optional<NextPass> during_warm_up(const Plan& plan, Ensemble& ensemble, WarmUp& warm_up);
  std::optional<NextPass> after_warm_up(const Plan& plan, Ensemble& ensemble, WarmUp& warm_up);
  std::optional<NextPass> after_disagreement(const Plan& plan, Ensemble& ensemble,
                                             Disagreement disagreement);

  /// Those of all probes, since this was last asked.
  std::int64_t take_gradients() { return std::exchange(gradients_, 0); }

  void archive(Archive& archive);

 private:
  bool may_turn_on(const Plan& plan) const;
  std::optional<NextPass> if_peaks_are_separate(const Plan& plan, Ensemble& ensemble,
                                                const PeakSearch& search);
  Peaks search_for_peaks(const Plan& plan, Ensemble& ensemble, const PeakSearch& search);
  void look_for_lost_peak(const Plan& plan, Ensemble& ensemble, WarmUp& warm_up);
  NextPass first_pass(const Plan& plan, Ensemble& ensemble,
                      const Eigen::ArrayXXd& peaks = {}) const;
  std::optional<NextPass> further_pass(const Plan& plan, Ensemble& ensemble,
                                       const WarmUp& warm_up) const;

  bool may_add_chains_;  // since the job left their number open
  bool is_watching_ = true;
  std::int64_t gradients_ = 0;
};

}  // namespace mchmc::detail
