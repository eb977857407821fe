#pragma once

// A step in pieces, for a density that is evaluated from outside, between launches.

#include "mchmc/cuda/chain/advance.hpp"

namespace mchmc::detail {

/// The caller has already put the gradient into its rows, and ln p into the workspace.
struct Supplied {
  enum WorkRow { kSuppliedLogDensity, kStartLogDensity, kLogGrowth, kWorkRowCount };

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> /*gradient*/) {
    return at.workspace[kSuppliedLogDensity];
  }
};

/// The part of advance's one step from the gradient before this kick up to the next that is needed.
struct AdvanceStage {
  Advance advance;
  int stage;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    const Completed<Supplied> target;
    const Vector<V> work = chain[chain.layout().workspace];
    Advance::Scalars<V> scalars = Advance::load(chain);
    Clock clock = advance.start;
    if (stage == 0) {
      advance.begin_step(chain, clock, advance.noise(chain), scalars);
    } else {
      scalars[kLogDensity] = evaluate(chain, target);
    }

    StepProgress<V> progress = {scalars[kLogDensity], V(0)};
    if (stage > 0) {
      progress = {work[Supplied::kStartLogDensity], work[Supplied::kLogGrowth]};
    }
    const Stepping stepping = advance.stepping(clock);
    kick_and_drift(chain, stepping, stage, false, progress);
    if (stage == advance.splitting.gradients) {
      advance.end_step(chain, target, progress.energy_error(stepping, scalars[kLogDensity]), clock,
                       scalars);
    }
    once(chain.team, [&] {
      work[Supplied::kStartLogDensity] = progress.start_log_density;
      work[Supplied::kLogGrowth] = progress.log_growth;
    });
    Advance::store(chain, scalars);
  }
};

}  // namespace mchmc::detail
