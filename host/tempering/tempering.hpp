#pragma once

// Tempering is a stage of warm-up that takes the chains from a normal reference q to the target p,
// through the densities p^β·q^(1−β). At each β the chains are weighted, resampled if need be, and
// moved by mams. That leaves each mode with its share of the chains, and gives the mass ∫p.

#include <memory>

#include "host/checkpoint/resumable.hpp"
#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

/// Groups need this many chains in all. With fewer than the second, auto does not temper.
inline constexpr int kLeastTemperedChains = 32;
inline constexpr int kLeastChainsToTemperUnasked = 256;

/// ln Z is held to so many times the accuracy.
inline constexpr double kEvidenceErrorPerAccuracy = 2.5;

int groups_for(int chains);

/// It sets the tuner's `tempered`. The task must outlive it.
std::unique_ptr<Resumable> make_tempering(Tuner& tuner, const TemperingTask& task);

}  // namespace mchmc::detail
