#pragma once

#include "mchmc/host/ensemble/ensemble.hpp"
#include "mchmc/host/tuning/tuning.hpp"

namespace mchmc::detail {

/// The tuning of Robnik, De Luca, Silverstein and Seljak (JMLR 24, 2023), pooled over the chains:
/// ε from the variance of the energy, and L from the spread and then the autocorrelation.
Tuned tune_as_in_paper(Ensemble& ensemble, const TuningRequest& request);

}  // namespace mchmc::detail
