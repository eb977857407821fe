#pragma once

#include "mchmc/host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Restarts, from other chains, those that sit where there is next to no mass: in a poor local
/// mode, or in a crack. A mode that is low but wide is left alone. It looks closer only if there is
/// such a chain among the first `examined`, and says whether there was.
bool restart_stuck_chains(Ensemble& ensemble, int examined);

}  // namespace mchmc::detail
