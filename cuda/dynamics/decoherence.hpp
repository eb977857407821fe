#pragma once

// How and when the direction u is randomised. This takes the place of HMC's resampling of the
// momentum: without it, a chain need not cover its energy shell. L is the distance over which u is
// forgotten, and ε is the step size.
//
// In Robnik et al., JMLR 24, 2023, mchmc is Algorithm 1, and mclmc is Algorithm 2 with Eqs. 27 to
// 29. Here L/ε need not be whole, and mclmc refreshes u before each step, not after it. esh and
// unadjusted hmc are for comparison. mams is from a later paper: Robnik, Cohn-Gordon and Seljak,
// arXiv 2503.01707.

#include <cstdint>

#include "cuda/core/value.hpp"
#include "cuda/random/variates.hpp"

namespace mchmc::detail {

/// Checkpoints hold these as numbers: add new ones last.
enum class Sampler {
  kEsh,    // u is never disturbed
  kMchmc,  // u bounces: it is redrawn after every ⌈L/ε⌉ steps
  kMclmc,  // u is partly refreshed at each step
  kMams,   // u is redrawn for each trajectory, which a Metropolis test then keeps or undoes
  kHmc,    // the whole momentum is redrawn after every ⌈L/ε⌉ steps
};

/// ν = √((e^(2ε/L) − 1)/d), which makes ⟨uₙ·u₀⟩ ≈ e^(−nε/L) (Eqs. 29 and 30). The exponent is
/// capped against overflow, where the noise already swamps u.
template <class V>
MCHMC_FN V refresh_noise(V steps_per_length, int dimension) {
  using T = Scalar<V>;
  constexpr T kLargestExponent = 40;
  return sqrt(expm1(at_most(T(2) / steps_per_length, kLargestExponent)) /
              static_cast<T>(dimension));
}

/// u ← keep·u + noise·z with z ~ N(0, I). The next kick brings u back to unit length.
template <class Chain, class V>
MCHMC_FN void stir(const Chain& chain, V keep, V noise, const RandomStream<V>& random) {
  auto u = chain.direction();
  chain.for_each_normal(random, [&](auto i, V z) { u[i] = keep * u[i] + noise * z; });
}

/// u ← length·u/|u|, in the chosen chains.
template <class Chain, class V>
MCHMC_FN void set_length(const Chain& chain, V length, Mask<V> chosen) {
  auto u = chain.direction();
  const V length_squared =
      sum(chain.team, chain.coordinates(), [&](auto i) { return square(u[i]); });
  const V factor = select(chosen, length / sqrt(length_squared), V(1));
  for_each(chain.team, chain.coordinates(), [&](auto i) { u[i] *= factor; });
}

/// When u is disturbed.
struct Pace {
  Sampler sampler;
  Real steps_per_length;  // L/ε

  MCHMC_FN bool bounces() const { return sampler == Sampler::kMchmc || sampler == Sampler::kHmc; }

  /// Whether a trajectory of mams ends after so many steps. All chains share its length, which
  /// keeps them in lockstep. A fixed length could resonate with the target, so the golden ratio's
  /// sequence spreads the lengths evenly from L/2 to 3L/2. No operation here can be fused, so host
  /// and device agree.
  MCHMC_FN bool ends(std::uint64_t trajectory, std::uint32_t steps) const {
    constexpr std::uint32_t kGoldenFraction = 0x9E3779B9U;  // 2³² over the golden ratio
    const std::uint32_t spread = static_cast<std::uint32_t>(trajectory) * kGoldenFraction >> 16;
    const float share = static_cast<float>(spread + 0x8000U) * 0x1p-16F;
    return static_cast<float>(steps) + 0.5F >= steps_per_length.as<float>() * share;
  }
};

/// Where the ensemble is in time.
struct Clock {
  std::uint64_t step = 0;
  std::uint64_t trajectory = 0;
  std::uint32_t steps_into_trajectory = 0;

  MCHMC_FN void tick(const Pace& pace) {
    ++step;
    if (pace.sampler != Sampler::kMams) {
      return;
    }
    ++steps_into_trajectory;
    if (pace.ends(trajectory, steps_into_trajectory)) {
      ++trajectory;
      steps_into_trajectory = 0;
    }
  }

  /// The moves that have ended. A move is one step, or for mams one trajectory.
  MCHMC_FN std::uint64_t moves(const Pace& pace) const {
    return pace.sampler == Sampler::kMams ? trajectory : step;
  }

  MCHMC_FN bool is_between_moves(const Pace& pace) const {
    return pace.sampler != Sampler::kMams || steps_into_trajectory == 0;
  }
};

}  // namespace mchmc::detail
