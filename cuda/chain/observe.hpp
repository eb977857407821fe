#pragma once

// What a chain contributes to the answer.

#include "mchmc/cuda/chain/chain.hpp"
#include "mchmc/cuda/dynamics/hamiltonian.hpp"

namespace mchmc::detail {

struct Weighting {
  Hamiltonian hamiltonian;
  Real reference_log_density;  // one for all chains, so that their weights compare

  template <class V>
  MCHMC_FN V operator()(V log_density) const {
    return weight_of(hamiltonian, log_density - reference_log_density.as<Scalar<V>>());
  }
};

template <class V, class Team, class Target>
MCHMC_FN void report(const Chain<V, Team>& chain, const Target& target) {
  const Layout& layout = chain.layout();
  if (layout.reported.first != layout.position.first) {
    target.report(chain.point(layout.position), chain[layout.reported]);
  }
}

/// Adds the reported values to the chain's weighted sums.
template <class V, class Team>
MCHMC_FN void add_to_moments(const Chain<V, Team>& chain, V weight) {
  const Layout& layout = chain.layout();
  const Vector<V> values = chain[layout.reported];
  const Vector<V> first = chain[layout.sums.first()];
  const Vector<V> second = chain[layout.sums.second()];
  const Scalar<V>* centre = chain.ensemble.centre;
  for_each(chain.team, layout.reported.count, [&](int i) {
    const V offset = values[i] - centre[i];
    const V weighted = weight * offset;
    first[i] += weighted;
    second[i] += weighted * offset;
  });
  once(chain.team, [&] { chain.column[layout.sums.weight()] += weight; });
}

/// Fills the reported rows and the point's weight, for the host to read or reduce.
struct Report {
  Weighting weighting;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    report(chain, target);
    once(chain.team, [&] { chain.column[kPointWeight] = weighting(chain.column[kLogDensity]); });
  }
};

/// Moves the sums into the totals. What rounding leaves over stays in the sums, as in Kahan's
/// method.
struct Fold {
  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    const Vector<V> sums = chain[chain.layout().sums.all];
    const Vector<V> totals = chain[chain.layout().totals.all];
    for_each(chain.team, chain.layout().sums.all.count, [&](int i) {
      const V total = totals[i] + sums[i];
      sums[i] -= total - totals[i];
      totals[i] = total;
    });
  }
};

struct Clear {
  Rows rows;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    const Vector<V> values = chain[rows];
    for_each(chain.team, rows.count, [&](int i) { values[i] = V(0); });
  }
};

}  // namespace mchmc::detail
