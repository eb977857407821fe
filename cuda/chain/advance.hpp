#pragma once

// The sampler's inner loop: many steps of one chain.

#include "mchmc/cuda/chain/observe.hpp"
#include "mchmc/cuda/chain/step.hpp"
#include "mchmc/cuda/dynamics/decoherence.hpp"

namespace mchmc::detail {

struct Advance {
  Pace pace;
  Splitting splitting;
  Weighting weighting;
  Real step_size;
  Real short_step_size;  // of every fourth trajectory
  Real divergent_error;  // a move whose energy error is larger counts as divergent
  Real largest_fall;     // a move that loses more of ln p fails
  Recording recording;
  Clock start = {};
  int steps = 0;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    Scalars<V> scalars = load(chain);
    const V refresh = noise(chain);
    Clock clock = start;
    bool has_force = false;
    for (int step = 0; step < steps; ++step) {
      begin_step(chain, clock, refresh, scalars);
      const V error = integrate(chain, target, stepping(clock), has_force, scalars[kLogDensity]);
      has_force = end_step(chain, target, error, clock, scalars);
    }
    store(chain, scalars);
  }

 private:
  friend struct AdvanceStage;

  template <class V>
  using Scalars = Array<V, kScalarRowCount>;

  template <class V, class Team>
  MCHMC_FN static Scalars<V> load(const Chain<V, Team>& chain) {
    Scalars<V> scalars;
    MCHMC_UNROLL
    for (int row = 0; row < kScalarRowCount; ++row) {
      scalars[row] = chain.column[row];
    }
    return scalars;
  }

  template <class V, class Team>
  MCHMC_FN static void store(const Chain<V, Team>& chain, const Scalars<V>& scalars) {
    once(chain.team, [&] {
      MCHMC_UNROLL
      for (int row = 0; row < kScalarRowCount; ++row) {
        chain.column[row] = scalars[row];
      }
    });
  }

  template <class V, class Team>
  MCHMC_FN V noise(const Chain<V, Team>& chain) const {
    return refresh_noise(V(pace.steps_per_length.as<Scalar<V>>()), chain.dimension());
  }

  MCHMC_FN Stepping stepping(const Clock& clock) const {
    return {splitting, weighting.hamiltonian,
            clock.trajectory % 4 == 3 ? short_step_size : step_size};
  }

  /// Disturbs u, and saves the state if a move begins.
  template <class V, class Team>
  MCHMC_FN void begin_step(const Chain<V, Team>& chain, const Clock& clock, V refresh,
                           Scalars<V>& scalars) const {
    const bool refreshes = pace.sampler == Sampler::kMclmc;
    const bool bounces = pace.has_trajectories() && clock.steps_into_trajectory == 0;
    if (refreshes || bounces) {
      stir(chain.team, chain.dimension(), chain[chain.layout().direction], V(refreshes ? 1 : 0),
           refreshes ? refresh : V(1), chain.random(clock.step, Purpose::kDecoherence));
    }
    if (clock.is_between_moves(pace)) {
      save(chain);
      scalars[kSavedLogDensity] = scalars[kLogDensity];
      scalars[kMoveError] = V(0);
    }
  }

  /// Keeps or undoes a move that has ended, and observes it. Returns whether the force still holds.
  template <class V, class Team, class Target>
  MCHMC_FN bool end_step(const Chain<V, Team>& chain, const Target& target, V error, Clock& clock,
                         Scalars<V>& scalars) const {
    tally_step(scalars, error);
    clock.tick(pace);
    if (!clock.is_between_moves(pace)) {
      return true;
    }
    const Mask<V> undone = !judge_move(chain, clock, scalars);
    if (any(undone)) {
      undo(chain, undone);
      scalars[kLogDensity] = select(undone, scalars[kSavedLogDensity], scalars[kLogDensity]);
    }
    // A restored point is observed like any other: leaving it out would bias the moments.
    if (recording.is_on) {
      observe(chain, target, weighting(scalars[kLogDensity]), recording, clock.moves(pace));
    }
    return !any(undone);
  }

  template <class V>
  MCHMC_FN static void tally_step(Scalars<V>& scalars, V error) {
    const Mask<V> sound = abs(error) < kLargestEnergyError<Scalar<V>>;
    const V counted_error = select(sound, error, V(0));
    scalars[kMoveError] += select(sound, error, V(NAN));
    scalars[kSoundSteps] += select(sound, V(1), V(0));
    scalars[kEnergyError] += counted_error;
    scalars[kEnergyErrorSquares] += square(counted_error);
    const V energy = select(sound, scalars[kEnergyError], V(0));
    scalars[kEnergySum] += energy;
    scalars[kEnergySquares] += square(energy);
  }

  /// Tallies a finished move, and says which chains keep it. For mams this is the Metropolis test.
  template <class V, class Team>
  MCHMC_FN Mask<V> judge_move(const Chain<V, Team>& chain, const Clock& clock,
                              Scalars<V>& scalars) const {
    using T = Scalar<V>;
    const V fall = scalars[kSavedLogDensity] - scalars[kLogDensity];
    const V error = select(fall > largest_fall.as<T>(), V(NAN), scalars[kMoveError]);
    const Mask<V> sound = is_finite(error);
    scalars[kSoundMoves] += select(sound, V(1), V(0));
    scalars[kFailedMoves] += select(sound, V(0), V(1));
    scalars[kDivergentMoves] += select(error > divergent_error.as<T>(), V(1), V(0));
    if (pace.sampler != Sampler::kMams) {
      return sound;
    }
    const V acceptance = select(sound, exp(-at_least(error, T(0))), V(0));
    scalars[kAcceptance] += acceptance;
    return chain.random(clock.step, Purpose::kMetropolis).uniforms(0)[0] < acceptance;
  }
};

}  // namespace mchmc::detail
