#pragma once

#include <cstdint>

#include "mchmc/cuda/core/value.hpp"
#include "mchmc/cuda/random/variates.hpp"

namespace mchmc::detail {

enum class Sampler {
  kEsh,    // u is never disturbed
  kMchmc,  // u is redrawn for each trajectory
  kMclmc,  // u is partly refreshed at each step
};

/// ν = √((e^(2ε/L) − 1)/d), which makes ⟨uₙ·u₀⟩ ≈ e^(−nε/L). Past the cap nothing of u is left.
template <class V>
MCHMC_FN V refresh_noise(V steps_per_length, int dimension) {
  using T = Scalar<V>;
  return sqrt(expm1(at_most(T(2) / steps_per_length, T(40))) / static_cast<T>(dimension));
}

/// u ← keep·u + noise·z with z ~ N(0, I). The next kick brings u back to unit length.
template <class Team, class V>
MCHMC_FN void stir(const Team& team, int dimension, Vector<V> u, V keep, V noise,
                   const RandomStream<V>& random) {
  random.for_each_normal(team, dimension, [&](int i, V z) { u[i] = keep * u[i] + noise * z; });
}

/// Where the ensemble is in time. A trajectory is the stretch between two redraws of u; all chains
/// share its length, which keeps them in lockstep.
struct Clock {
  std::uint64_t step = 0;
  std::uint32_t steps_into_trajectory = 0;

  /// A trajectory has ⌈steps_per_length⌉ steps.
  MCHMC_FN void tick(float steps_per_length) {
    ++step;
    if (static_cast<float>(++steps_into_trajectory) >= steps_per_length) {
      steps_into_trajectory = 0;
    }
  }
};

}  // namespace mchmc::detail
