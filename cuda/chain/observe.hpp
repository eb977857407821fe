#pragma once

// What a chain contributes to the estimates. An expectation is the weighted mean Σw·f/Σw, Eq. 18 of
// Robnik et al., JMLR 24, 2023, here taken over all chains together. Each chain keeps running sums,
// in place of the paper's running mean (Eq. 19), so no draw needs to be stored.
//
// The point at which a move ends always enters the sums for the mean and the variance. A thinned
// point also enters the higher moments and the histograms of the watched values. That costs more,
// so thinned points are spaced ever more widely, and each is weighted by its spacing.

#include "cuda/chain/chain.hpp"
#include "cuda/dynamics/hamiltonian.hpp"

namespace mchmc::detail {

/// What is recorded at the end of each move.
struct Recording {
  bool is_on = false;
  bool takes_thinned_points = false;
  bool fills_histograms = false;
  int moves_per_length = 1;  // points fewer moves apart than this are strongly correlated
  int chains = 1;            // of all processes
  std::uint64_t moves_before = 0;

  /// The spacing of thinned points, in moves, if move number `move` ends at one, and else 0. The
  /// spacing is a power of two. It may grow up to moves_per_length, and past that as the square
  /// root of the points so far. So thinned points take a falling share of the time, while their
  /// number still grows without bound.
  MCHMC_FN int thinning_at(std::uint64_t move) const {
    constexpr std::uint64_t kPointsPerSquaredSpacing = 1024;
    const std::uint64_t made = move - moves_before;
    std::uint64_t wider = 2;
    for (; wider < made; wider *= 2) {
      if (wider > static_cast<std::uint64_t>(moves_per_length) &&
          wider * wider * kPointsPerSquaredSpacing > made * chains) {
        break;
      }
      if ((made & (wider - 1)) != 0) {
        return 0;
      }
    }
    return static_cast<int>(wider / 2);
  }
};

/// Fills the reported rows for the point in `position`, unless they are the position itself.
template <class Chain, class Target, class V = typename Chain::Value>
MCHMC_FN void report(const Chain& chain, const Target& target, Vector<V> position) {
  const Layout& layout = chain.layout();
  if (layout.reported.first != layout.position.first) {
    target.report(chain.point(position), chain.reported());
  }
}

/// Adds the reported values to the chain's weighted sums.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN void add_to_moments(const Chain& chain, V weight) {
  const Vector<V> values = chain.reported();
  auto sums = chain.moment_sums();
  const Scalar<V>* centre = chain.constants.centre;
  for_each(chain.team, sums.all, [&](auto i) {
    const V offset = values[i] - centre[i];
    const V weighted = weight * offset;
    sums.first[i] += weighted;
    sums.second[i] += weighted * offset;
  });
  chain.add_to_weight(weight);
}

/// Adds a thinned point to the sums of four powers, to the weight above the centre, and to the
/// histograms. It stands for `spacing` moves, so its weight is multiplied by that.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN void add_thinned_point(const Chain& chain, V weight, int spacing, bool fills_histograms) {
  const auto& constants = chain.constants;
  const Layout& layout = chain.layout();
  const V spaced_weight = weight * static_cast<Scalar<V>>(spacing);
  const V count = count_of(weight);
  for_each(chain.team, layout.sizes.watched, [&](int i) {
    const int place = constants.watched == nullptr ? i : constants.watched[i];
    const V offset = chain.reported()[place] - constants.centre[place];
    const V z = offset * constants.inverse_scale[place];
    V term = spaced_weight;
    MCHMC_UNROLL
    for (int power = 1; power <= 4; ++power) {
      term *= z;
      chain[layout.thinned_sums.power(power)][i] += term;
    }
    chain[layout.weight_above][i] += select(z > V(0), spaced_weight, V(0));
    if (fills_histograms) {
      chain.histograms.add(i, bin_of(z), count, spacing);
    }
  });
  chain.histograms.end_point();
  once(chain.team, [&] { chain.column[layout.thinned_sums.weight()] += spaced_weight; });
}

/// Records the reported values of the point at which the ensemble's move number `move` ended.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN void observe(const Chain& chain, V weight, const Recording& recording,
                      std::uint64_t move) {
  add_to_moments(chain, weight);
  const int spacing = recording.takes_thinned_points ? recording.thinning_at(move) : 0;
  if (spacing != 0) {
    add_thinned_point(chain, weight, spacing, recording.fills_histograms);
  }
}

/// observe() as an operation of its own, for reported values that the host has filled in.
struct Observe {
  Hamiltonian hamiltonian;
  Recording recording;
  std::uint64_t move;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    observe(chain, hamiltonian.at(chain.column[kLogDensity]).weight(), recording, move);
  }
};

/// Fills the reported rows and the point's weight, for the host to read or reduce.
struct Report {
  Hamiltonian hamiltonian;
  Rows position;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    report(chain, target, chain[position]);
    const V weight = hamiltonian.at(chain.column[kLogDensity]).weight();
    once(chain.team, [&] { chain.column[kPointWeight] = weight; });
  }
};

/// A Fold must come after at most this many steps, or the sums lose digits in float.
inline constexpr std::int64_t kStepsPerFold = 1024;

/// Transfers the sums to the totals. What rounding leaves over stays in the sums, as in Kahan's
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

/// Sets kMeanMiss and kMeanSquareMiss: by how much the chain's own weighted means miss what is
/// expected of them. The argument holds the expectations, and then the inverse unit of each miss.
struct Score {
  int power;  // of the reported values less their centres: 1 or 2

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    const Layout& layout = chain.layout();
    const int count = layout.reported.count;
    const Scalar<V>* expected = chain.constants.argument;
    const Vector<V> sums = chain[layout.sums.power(power)];
    const Vector<V> totals = chain[layout.totals.power(power)];
    const V inverse_weight =
        Scalar<V>(1) / (chain.column[layout.sums.weight()] + chain.column[layout.totals.weight()]);
    const Array<V, 2> misses = sum(chain.team, count, [&](int i) {
      const V miss = ((sums[i] + totals[i]) * inverse_weight - expected[i]) * expected[count + i];
      return Array<V, 2>{miss, square(miss)};
    });
    once(chain.team, [&] {
      chain.column[kMeanMiss] = misses[0] / static_cast<Scalar<V>>(count);
      chain.column[kMeanSquareMiss] = misses[1] / static_cast<Scalar<V>>(count);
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
