#pragma once

// The sampler's inner loop: many steps of one chain.

#include "mchmc/cuda/chain/observe.hpp"
#include "mchmc/cuda/chain/step.hpp"
#include "mchmc/cuda/dynamics/decoherence.hpp"

namespace mchmc::detail {

struct Advance {
  Sampler sampler;
  Splitting splitting;
  Weighting weighting;
  Real step_size;
  Real steps_per_length;  // L/ε
  Clock start = {};
  int steps = 0;
  bool keeps_moments = false;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    using T = Scalar<V>;
    Scalars<V> scalars;
    MCHMC_UNROLL
    for (int row = 0; row < kScalarRowCount; ++row) {
      scalars[row] = chain.column[row];
    }

    const V noise = refresh_noise(V(steps_per_length.as<T>()), chain.dimension());
    Clock clock = start;
    for (int step = 0; step < steps; ++step) {
      decohere(chain, clock, noise);
      move(chain, target, scalars);
      clock.tick(steps_per_length.as<float>());
      if (keeps_moments) {
        report(chain, target);
        add_to_moments(chain, weighting(scalars[kLogDensity]));
      }
    }

    once(chain.team, [&] {
      MCHMC_UNROLL
      for (int row = 0; row < kScalarRowCount; ++row) {
        chain.column[row] = scalars[row];
      }
    });
  }

 private:
  template <class V>
  using Scalars = Array<V, kScalarRowCount>;

  template <class V, class Team>
  MCHMC_FN void decohere(const Chain<V, Team>& chain, const Clock& clock, V noise) const {
    const bool refreshes = sampler == Sampler::kMclmc;
    const bool bounces = sampler == Sampler::kMchmc && clock.steps_into_trajectory == 0;
    if (refreshes || bounces) {
      stir(chain.team, chain.dimension(), chain[chain.layout().direction], V(refreshes ? 1 : 0),
           refreshes ? noise : V(1), chain.random(clock.step, Purpose::kDecoherence));
    }
  }

  /// A step that is not finite is undone and counted. The restored point is still observed:
  /// leaving it out would bias the moments.
  template <class V, class Team, class Target>
  MCHMC_FN void move(const Chain<V, Team>& chain, const Target& target, Scalars<V>& scalars) const {
    save(chain);
    scalars[kSavedLogDensity] = scalars[kLogDensity];
    const V error = integrate(chain, target, splitting, weighting.hamiltonian,
                              V(step_size.as<Scalar<V>>()), scalars[kLogDensity]);
    const Mask<V> sound = is_finite(square(error));
    if (any(!sound)) {
      undo(chain, !sound);
      scalars[kLogDensity] = select(sound, scalars[kLogDensity], scalars[kSavedLogDensity]);
      scalars[kFailedSteps] += select(sound, V(0), V(1));
    }
    tally_energy(scalars, sound, error);
  }

  template <class V>
  MCHMC_FN static void tally_energy(Scalars<V>& scalars, Mask<V> sound, V error) {
    const V counted_error = select(sound, error, V(0));
    scalars[kSoundSteps] += select(sound, V(1), V(0));
    scalars[kEnergyError] += counted_error;
    scalars[kEnergyErrorSquares] += square(counted_error);
    const V energy = select(sound, scalars[kEnergyError], V(0));
    scalars[kEnergySum] += energy;
    scalars[kEnergySquares] += square(energy);
  }
};

}  // namespace mchmc::detail
