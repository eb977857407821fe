#pragma once

// How settling corrects the step size ε after a leg. It follows the tallies, the sums that the
// chains keep of their failures, acceptances and energy errors. A move is one step, or for mams one
// trajectory. It has failed if it met something that is not finite, and has diverged if its energy
// error is large.

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

/// The factors for ε that would give mams the wanted rejections, and an unadjusted sampler the
/// wanted Var ΔE. Both are limited, since one leg says little.
double factor_for_rejections(const Tallies& leg, int order);
double factor_for_energy_variance(const Tallies& leg, int order, double wanted);

/// Divergences are too rare to measure at each ε, so the evidence on them is pooled over legs.
struct DivergenceRecord {
  double divergences = 0;
  double exposure = 0;  // the moves among which they came, converted to moves at the present ε

  void add(const Tallies& leg);
  void note_step_change(double factor);
  /// Multiplies the weight of all so far by this share.
  void fade(double share);

  bool has_any() const;
  /// The largest factor for ε that leaves them as rare as the accuracy needs.
  double largest_factor(double accuracy) const;

  void archive(Archive& archive);
};

/// Whether so many moves can tell if divergences are as rare as they should be.
bool can_show_divergences(double moves, double accuracy);

}  // namespace mchmc::detail
