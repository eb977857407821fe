#pragma once

#include "host/tuning/phase_space.hpp"

namespace mchmc::detail {

/// How many points a fit of the centring can use.
int points_for_centring(const Ensemble& ensemble);

/// Fits the ensemble's centring to the space's points. Each chain stays where it is, in new
/// coordinates, and the space is filled again with the same points. It must be between two moves.
void recentre_chains(Ensemble& ensemble, PhaseSpace& space);

}  // namespace mchmc::detail
