#pragma once

// Advance, for a density that a kernel cannot call, such as a user's function of all chains at
// once. A step is cut at each gradient into one launch for each kick. Between two launches, the
// caller evaluates the density and writes the results into the state.

#include "cuda/chain/advance.hpp"

namespace mchmc::detail {

/// Stands in for the density. The caller has already put the gradient into its rows, and ln p into
/// the workspace.
struct Supplied {
  enum WorkRow { kSuppliedLogDensity, kGain, kWorkRowCount };

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> /*gradient*/) {
    return at.workspace[kSuppliedLogDensity];
  }
};

/// One kick of a step of `advance`, and the drift after it. The first kick also begins the step,
/// and the last, which has no drift, ends it.
struct PartialStep {
  Advance advance;
  int kick_index;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    const Completed<Supplied> target;
    const Vector<V> work = chain[chain.layout().workspace];
    Advance::Scalars<V> scalars = Advance::load(chain);
    Clock clock = advance.start;
    const bool begins = kick_index == 0;
    const Hamiltonian& hamiltonian = advance.hamiltonian;
    const EnergyTerms<V> terms =
        hamiltonian.at(begins ? scalars[kLogDensity] : evaluate(chain, target));
    if (begins) {
      advance.begin_step(chain, clock, advance.noise(chain, scalars), terms, scalars);
    }

    const V start_log_density = scalars[kLogDensity];
    const V gain =
        (begins ? V(0) : work[Supplied::kGain]) +
        kick_and_drift(chain, advance.stepping(clock, scalars), kick_index, false, terms);
    if (kick_index == advance.splitting.gradients) {
      const V error = hamiltonian.energy_error(gain, hamiltonian.at(start_log_density), terms);
      advance.end_step(chain, target, error, terms, clock, scalars);
    }
    once(chain.team, [&] { work[Supplied::kGain] = gain; });
    Advance::store(chain, scalars);
  }
};

}  // namespace mchmc::detail
