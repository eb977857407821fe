#pragma once

// The stages of a warm-up. The approach brings the chains from their starts to near equilibrium.
// Settling then tunes the chosen sampler until the chains have mixed, or the paper's tuning takes
// its place. Tempering has a folder of its own. Each stage is a Resumable that changes a Tuner.
// Making one leaves the ensemble alone, and it ends by the ensemble's step `last_step`.

#include <memory>

#include "host/checkpoint/resumable.hpp"
#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

/// Brings the chains near equilibrium by unadjusted steps, which are longer the further the
/// ensemble is from it. It follows LAPS (arXiv 2601.16696).
std::unique_ptr<Resumable> make_approach(Tuner& tuner, std::int64_t last_step);

/// Runs the sampler itself in ever longer windows, and tunes it, until each chain has forgotten
/// where it was. Where the request gives the steps, it goes on to the last one.
std::unique_ptr<Resumable> make_settling(Tuner& tuner, std::int64_t last_step);

/// The tuning of Robnik, De Luca, Silverstein and Seljak (JMLR 24, 2023), pooled over the chains:
/// ε from the variance of the energy, and L from the spread and then the autocorrelation. Unless
/// the request gives the steps, it has limits of its own.
std::unique_ptr<Resumable> make_paper_tuning(Tuner& tuner, std::int64_t last_step);

}  // namespace mchmc::detail
