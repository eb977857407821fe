#pragma once

// Warm-up's rescue of chains that are stuck far from the mass. WeighSurroundings gives each chain a
// score, from which the host sets a threshold. Relocate then restarts the chains below a threshold
// from the positions of others. This does not preserve the target, so it is for warm-up alone.

#include "cuda/chain/chain.hpp"

namespace mchmc::detail {

/// Sets kLogMass, roughly the log of the mass around a chain: the density, times a width of 1/|gᵢ|
/// in each coordinate. Within one mode, a funnel included, it varies little. The argument holds
/// each coordinate's largest width, or 0 to leave it out.
struct WeighSurroundings {
  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    using T = Scalar<V>;
    const Vector<V> gradient = chain[chain.layout().gradient];
    const T* widest = chain.constants.argument;
    const V log_volume = sum(chain.team, chain.dimension(), [&](int i) {
      return widest[i] > 0 ? log(at_most(T(1) / abs(gradient[i]), widest[i])) : V(0);
    });
    once(chain.team, [&] { chain.column[kLogMass] = chain.column[kLogDensity] + log_volume; });
  }
};

/// Restarts each chain whose value in `row` is below `least` or is not finite. Its new position is
/// picked at random from those that the argument holds.
struct Relocate {
  int row;
  Real least;
  int positions;
  std::uint64_t step;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    using T = Scalar<V>;
    const V tested = chain.column[row];
    const Mask<V> is_lost = !(tested >= least.as<T>() && is_finite(tested));
    const V choice = chain.random(step, Purpose::kRelocation).uniforms(0)[0];
    const Vector<V> x = chain[chain.layout().position];
    for (int k = 0; k < positions; ++k) {
      const auto share = [&](int index) {
        return static_cast<T>(index) / static_cast<T>(positions);
      };
      const Mask<V> is_picked = is_lost && choice >= share(k) && choice < share(k + 1);
      if (any(is_picked)) {
        const T* position = chain.constants.argument + static_cast<long>(k) * chain.dimension();
        for_each(chain.team, chain.dimension(),
                 [&](int i) { x[i] = select(is_picked, V(position[i]), x[i]); });
      }
    }
  }
};

}  // namespace mchmc::detail
