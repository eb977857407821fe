#pragma once

// The stages of a warm-up.

#include <memory>

#include "host/checkpoint/resumable.hpp"
#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

// Making a stage leaves the ensemble alone. A stage ends by the ensemble's step `last_step`.

/// Brings the chains near equilibrium by unadjusted steps, as long as the ensemble's distance from
/// it allows. After LAPS (arXiv 2601.16696).
std::unique_ptr<Resumable> make_approach(Tuner& tuner, std::int64_t last_step);

/// Runs the sampler itself in ever longer windows, and tunes it, until each chain has forgotten
/// where it was. Where the request gives the steps, it goes on to the last one.
std::unique_ptr<Resumable> make_settling(Tuner& tuner, std::int64_t last_step);

/// The tuning of Robnik, De Luca, Silverstein and Seljak (JMLR 24, 2023), pooled over the chains:
/// ε from the variance of the energy, and L from the spread and then the autocorrelation. Unless
/// the request gives the steps, it has limits of its own.
std::unique_ptr<Resumable> make_paper_tuning(Tuner& tuner, std::int64_t last_step);

}  // namespace mchmc::detail
