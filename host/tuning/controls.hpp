#pragma once

// The feedback by which settling corrects the step size ε and the decoherence length L. It applies
// the rules of rules/step_size.hpp and rules/length.hpp to the tuner.

#include "host/diagnostics/estimates.hpp"
#include "host/tuning/rules/length.hpp"
#include "host/tuning/rules/step_size.hpp"
#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

/// Shortens a trajectory of mams to the steps that settling allows.
void limit_length(Tuner& tuner);

/// Moves ε towards the wanted acceptance, or for unadjusted samplers the wanted bias, and keeps
/// divergences rare.
class StepSizeControl {
 public:
  /// `gain` is the share of the correction that is made.
  void correct(Tuner& tuner, const Tallies& tallies, double gain);

  /// Multiplies the weight of the evidence on divergences so far by this share.
  void fade(double share) { record_.fade(share); }

  bool has_seen_divergences() const { return record_.has_any(); }
  bool has_seen_enough_moves(const TuningRequest& request) const;

  void archive(Archive& archive);

 private:
  double moves_ = 0;  // of all chains
  DivergenceRecord record_;
};

/// Corrects L by what one window shows.
void correct_length(Tuner& tuner, const Estimates& estimates, const Tallies& window);

}  // namespace mchmc::detail
