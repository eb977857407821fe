#pragma once

// The sampler's inner loop, which takes many steps of one chain in one launch. A move randomises
// the direction u, saves the state, integrates, is kept or undone as a whole, and is then observed.
// It is one step, or for mams one trajectory.
//
// This is the loop of Algorithms 1 and 2 of Robnik et al., JMLR 24, 2023, which keep every step.
// Here a move that fails, as by an energy error that is not finite, is undone and counted. mams
// (arXiv 2503.01707) also puts each move to a Metropolis test on its energy error, as HMC does.

#include "cuda/chain/observe.hpp"
#include "cuda/chain/step.hpp"
#include "cuda/dynamics/decoherence.hpp"

namespace mchmc::detail {

struct Advance {
  Pace pace;
  Splitting splitting;
  Hamiltonian hamiltonian;
  Real step_size;
  Real short_step_size;  // of every fourth trajectory
  Real divergent_error;  // a move whose energy error is larger counts as divergent
  Real largest_fall;     // a move that loses more of ln p fails
  Recording recording;
  Clock start = {};
  int steps = 0;

  template <class Chain, class Target, class V = typename Chain::Value>
  MCHMC_FN void operator()(const Chain& chain, const Target& target) const {
    Scalars<V> scalars = load(chain);
    const V refresh = noise(chain, scalars);
    Clock clock = start;
    EnergyTerms<V> terms;
    bool is_current = false;  // whether the force and the terms are those of the present point
    MCHMC_KEEP_LOOP
    for (int step = 0; step < steps; ++step) {
      if (!is_current) {
        terms = hamiltonian.at(scalars[kLogDensity]);
      }
      begin_step(chain, clock, refresh, terms, scalars);
      const V error = integrate(chain, target, stepping(clock, scalars), is_current, terms);
      is_current = end_step(chain, target, error, terms, clock, scalars);
    }
    store(chain, scalars);
  }

 private:
  friend struct PartialStep;

  template <class V>
  using Scalars = Array<V, kStepRowCount>;

  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN static Scalars<V> load(const Chain& chain) {
    Scalars<V> scalars;
    MCHMC_UNROLL
    for (int row = 0; row < kStepRowCount; ++row) {
      scalars[row] = chain.column[row];
    }
    return scalars;
  }

  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN static void store(const Chain& chain, const Scalars<V>& scalars) {
    once(chain.team, [&] {
      MCHMC_UNROLL
      for (int row = 0; row < kStepRowCount; ++row) {
        chain.column[row] = scalars[row];
      }
    });
  }

  template <class V>
  MCHMC_FN V steps_per_length(const Scalars<V>& scalars) const {
    return scalars[kPeriodScale] * pace.steps_per_length.as<Scalar<V>>();
  }

  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN V noise(const Chain& chain, const Scalars<V>& scalars) const {
    return refresh_noise(steps_per_length(scalars), chain.dimension());
  }

  template <class V>
  MCHMC_FN Stepping<V> stepping(const Clock& clock, const Scalars<V>& scalars) const {
    constexpr std::uint64_t kShortPeriod = 4;  // in trajectories
    const bool is_short = clock.trajectory % kShortPeriod == kShortPeriod - 1;
    const Real& shared = is_short ? short_step_size : step_size;
    return {splitting, hamiltonian, scalars[kStepScale] * shared.as<Scalar<V>>()};
  }

  /// If a move begins with this step, disturbs u and saves the state.
  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN void begin_step(const Chain& chain, const Clock& clock, V refresh,
                           const EnergyTerms<V>& terms, Scalars<V>& scalars) const {
    if (!clock.is_between_moves(pace)) {
      return;
    }
    if (pace.sampler != Sampler::kEsh) {
      disturb(chain, clock, refresh, terms, scalars);
    }
    save(chain);
    scalars[kSavedLogDensity] = scalars[kLogDensity];
    scalars[kSavedLogWeight] = terms.log_weight;
    scalars[kMoveError] = V(0);
  }

  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN void disturb(const Chain& chain, const Clock& clock, V refresh,
                        const EnergyTerms<V>& terms, Scalars<V>& scalars) const {
    using T = Scalar<V>;
    const V since = pace.bounces() ? scalars[kStepsSinceBounce] : V(0);
    const V next = since + T(1);
    scalars[kStepsSinceBounce] = select(next >= steps_per_length(scalars), V(0), next);
    const Mask<V> is_due = since < T(1);
    if (!any(chain.team, is_due)) {
      return;
    }

    const bool is_newtonian = hamiltonian.kinetics() == Kinetics::kNewtonian;
    const V speed = is_newtonian ? exp(terms.log_momentum) : V(1);
    const bool refreshes = pace.sampler == Sampler::kMclmc;
    stir(chain, refreshes ? V(1) : select(is_due, V(0), V(1)),
         refreshes ? refresh * speed : select(is_due, V(1), V(0)),
         chain.random(clock.step, Purpose::kDecoherence));
    if (is_newtonian) {
      // Restore the speed that exact steps would have kept. Otherwise energy errors would add up,
      // and could let a chain escape.
      set_length(chain, speed, is_due);
    }
  }

  /// Tallies a step. If it ends a move, keeps or undoes the move, and observes the resulting point.
  /// Returns false if the move was undone in any chain of the pack.
  template <class Chain, class Target, class V = typename Chain::Value>
  MCHMC_FN bool end_step(const Chain& chain, const Target& target, V error, EnergyTerms<V> terms,
                         Clock& clock, Scalars<V>& scalars) const {
    scalars[kLogDensity] = terms.log_density;
    tally_step(scalars, error);
    clock.tick(pace);
    if (!clock.is_between_moves(pace)) {
      return true;
    }
    const Mask<V> undone = !judge_move(chain, clock, scalars);
    const bool is_any_undone = any(chain.team, undone);
    if (is_any_undone) {
      undo(chain, undone);
      if (pace.sampler == Sampler::kMclmc && !hamiltonian.runs_in_time()) {
        set_length(chain, V(1), undone);
      }
      scalars[kLogDensity] = select(undone, scalars[kSavedLogDensity], scalars[kLogDensity]);
      terms.log_weight = select(undone, scalars[kSavedLogWeight], terms.log_weight);
    }
    // A restored point is observed like any other: leaving it out would bias the moments.
    if (recording.is_on) {
      report(chain, target, chain.position());
      observe(chain, terms.weight(), recording, clock.moves(pace));
    }
    return !is_any_undone;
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
  template <class Chain, class V = typename Chain::Value>
  MCHMC_FN Mask<V> judge_move(const Chain& chain, const Clock& clock, Scalars<V>& scalars) const {
    using T = Scalar<V>;
    const V fall = scalars[kSavedLogDensity] - scalars[kLogDensity];
    const V error = select(fall > largest_fall.as<T>(), V(NAN), scalars[kMoveError]);
    const Mask<V> sound = is_finite(error);
    scalars[kSoundMoves] += select(sound, V(1), V(0));
    scalars[kFailedMoves] += select(sound, V(0), V(1));
    scalars[kDivergentMoves] += select(error > divergent_error.as<T>(), V(1), V(0));
    scalars[kHasDiverged] = select(sound && error <= divergent_error.as<T>(), V(0), V(1));
    if (pace.sampler != Sampler::kMams) {
      return sound;
    }
    const V acceptance = select(sound, exp(-at_least(error, T(0))), V(0));
    scalars[kAcceptance] += acceptance;
    return chain.random(clock.step, Purpose::kMetropolis).uniforms(0)[0] < acceptance;
  }
};

}  // namespace mchmc::detail
