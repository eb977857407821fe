#pragma once

// The stages of the ensemble's warm-up. Each ends by the ensemble's step `last_step`.

#include "mchmc/host/tuning/tuner.hpp"

namespace mchmc::detail {

/// For starts that are hopelessly far from the mass: every chain climbs ln p until the ensemble is
/// within one band of its top.
void climb(Tuner& tuner, std::int64_t last_step);

/// Brings the chains near equilibrium by unadjusted steps, as long as the ensemble's distance from
/// it allows. After LAPS (arXiv 2601.16696).
void approach(Tuner& tuner, std::int64_t last_step);

/// Runs the sampler itself in ever longer windows, and tunes it, until each chain has forgotten
/// where it was. With `uses_all_steps` it goes on to the last one.
void settle(Tuner& tuner, std::int64_t last_step, bool uses_all_steps);

}  // namespace mchmc::detail
