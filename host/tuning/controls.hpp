#pragma once

// The laws by which settling moves ε and L.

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

  /// Lets what was seen so far count for this share.
  void fade(double share);

  bool has_seen_divergences() const { return divergences_ > 0.1; }

  /// To tell whether divergences are as rare as they should be.
  bool has_seen_enough_moves(const TuningRequest& request) const;

  void archive(Archive& archive);

 private:
  double moves_ = 0;  // of all chains
  double divergences_ = 0;
  double exposure_ = 0;  // the moves at the present ε that would have risked as many
};

/// Moves L towards a fixed share of the distance between a typical value's effective samples, as
/// one window shows it. Returns the factor by which L changed.
double correct_length(Tuner& tuner, const Estimates& estimates, const Tallies& window);

}  // namespace mchmc::detail
