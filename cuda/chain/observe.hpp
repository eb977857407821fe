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

/// What moves leave behind.
struct Recording {
  bool is_on = false;
  int survey_spacing = 1;  // in moves; a power of two
  bool fills_histograms = false;
};

/// Fills the reported rows for the point in `position`, unless they are the position itself.
template <class V, class Team, class Target>
MCHMC_FN void report(const Chain<V, Team>& chain, const Target& target, Rows position) {
  const Layout& layout = chain.layout();
  if (layout.reported.first != layout.position.first) {
    target.report(chain.point(position), chain[layout.reported]);
  }
}

/// Adds the reported values to the chain's weighted sums.
template <class V, class Team>
MCHMC_FN void add_to_moments(const Chain<V, Team>& chain, V weight) {
  const Layout& layout = chain.layout();
  const Vector<V> values = chain[layout.reported];
  const Vector<V> first = chain[layout.sums.power(1)];
  const Vector<V> second = chain[layout.sums.power(2)];
  const Scalar<V>* centre = chain.ensemble.centre;
  for_each(chain.team, layout.reported.count, [&](int i) {
    const V offset = values[i] - centre[i];
    const V weighted = weight * offset;
    first[i] += weighted;
    second[i] += weighted * offset;
  });
  once(chain.team, [&] { chain.column[layout.sums.weight()] += weight; });
}

/// The dearer part of an observation: four powers, and the histograms. It stands for all the moves
/// of one spacing.
template <class V, class Team>
MCHMC_FN void survey(const Chain<V, Team>& chain, V weight, const Recording& recording) {
  const auto& ensemble = chain.ensemble;
  const Layout& layout = chain.layout();
  const V spaced_weight = weight * static_cast<Scalar<V>>(recording.survey_spacing);
  const V count = count_of(weight);
  const int chains_from_here = ensemble.state.chains - static_cast<int>(chain.number);
  for_each(chain.team, layout.reported.count, [&](int i) {
    const V z = (chain[layout.reported][i] - ensemble.centre[i]) * ensemble.inverse_scale[i];
    V term = spaced_weight;
    MCHMC_UNROLL
    for (int power = 1; power <= 4; ++power) {
      term *= z;
      chain[layout.surveyed.power(power)][i] += term;
    }
    if (recording.fills_histograms) {
      add_to_bin(ensemble.histograms + static_cast<std::size_t>(i) * kBins, bin_of(z), count,
                 recording.survey_spacing, chains_from_here);
    }
  });
  once(chain.team, [&] { chain.column[layout.surveyed.weight()] += spaced_weight; });
}

/// Records the point at which the ensemble's move number `move` ended.
template <class V, class Team, class Target>
MCHMC_FN void observe(const Chain<V, Team>& chain, const Target& target, V weight,
                      const Recording& recording, std::uint64_t move) {
  report(chain, target, chain.layout().position);
  add_to_moments(chain, weight);
  if ((move & (recording.survey_spacing - 1)) == 0) {
    survey(chain, weight, recording);
  }
}

/// Fills the reported rows and the point's weight, for the host to read or reduce.
struct Report {
  Weighting weighting;
  Rows position;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    report(chain, target, position);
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
