#pragma once

// The tests by which settling judges a window.

#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {

/// The effective samples that a batch must gather in one window.
double wanted_ess_per_batch(bool has_divergences);

/// Of ln p, over the snapshots of a window.
struct Level {
  double count;
  double mean;
  double variance;
};

bool has_drifted(const Level& before, const Level& now);

/// Whether rounding holds some coordinate still while others move. Its gradient may be exactly 0,
/// and then no energy error shows it. `bit` is the relative size of a last bit.
bool has_a_frozen_coordinate(const PhaseSpace::Spread& positions, double points, double bit);

}  // namespace mchmc::detail
