#pragma once

// The feedback by which settling corrects the step size ε and the decoherence length L. ε follows
// the tallies, the sums that the chains keep of their failures, acceptances and energy errors. L
// follows the autocorrelation time. A move is one step, or for mams one trajectory. It has failed
// if it met something that is not finite, and has diverged if its energy error is large.

#include "host/diagnostics/estimates.hpp"
#include "host/ensemble/statistics.hpp"
#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

/// L/ε, within the range that settling allows.
double steps_per_length(const Dynamics& dynamics);

/// Shortens a trajectory of mams to that range.
void limit_length(Tuner& tuner);

/// Moves ε towards the wanted acceptance, or for unadjusted samplers the wanted bias, and keeps
/// divergences rare.
class StepSizeControl {
 public:
  /// `gain` is the share of the correction that is made.
  void correct(Tuner& tuner, const Tallies& tallies, double gain);

  /// Multiplies the weight of the evidence on divergences so far by this share.
  void fade(double share);

  bool has_seen_divergences() const;

  /// Whether there were enough moves to tell if divergences are as rare as they should be.
  bool has_seen_enough_moves(const TuningRequest& request) const;

  void archive(Archive& archive);

 private:
  double moves_ = 0;  // of all chains
  double divergences_ = 0;
  /// The moves among which those divergences came, converted to moves at the present ε.
  double exposure_ = 0;
};

/// Moves L towards a fixed share of the distance between a typical value's effective samples, as
/// one window shows it. Returns the factor by which L changed.
double correct_length(Tuner& tuner, const Estimates& estimates, const Tallies& window);

}  // namespace mchmc::detail
