#pragma once

#include "mchmc/host/tuning/tuning.hpp"

namespace mchmc::detail {

/// Takes chains that have just started to the mass, and tunes their dynamics. It leaves the
/// preconditioner with the ensemble, and the tallies clear.
Tuned warm_up(Ensemble& ensemble, const TuningRequest& request);

}  // namespace mchmc::detail
