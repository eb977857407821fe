#pragma once

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Restarts, from other chains, those that sit where there is next to no mass: in a poor local
/// mode, or in a crack. A mode that is low but wide is left alone. Says whether there were any.
bool restart_stuck_chains(Ensemble& ensemble);

}  // namespace mchmc::detail
