#pragma once

// How an operation sees the ensemble. The state of all chains is one table, with a column for each
// chain and the rows of layout.hpp. A kernel is given an EnsembleView of that table and of the
// arrays that all chains share. From it, the kernel makes a Chain for each column, or on the CPU
// for each pack of columns, and calls the operation on that.

#include <cstddef>
#include <cstdint>

#include "cuda/chain/density.hpp"
#include "cuda/chain/histogram.hpp"
#include "cuda/chain/layout.hpp"
#include "cuda/dynamics/preconditioner.hpp"
#include "cuda/random/variates.hpp"

namespace mchmc::detail {

/// The state table in memory. It is cut into tiles of adjacent chains, each stored row by row: a
/// tile is one SIMD pack wide on the CPU, and holds the chains of one warp on a GPU.
template <class T>
struct StateTable {
  T* first;
  int row_count;
  int chains;
  int tile_width;

  MCHMC_FN int tiles() const { return (chains + tile_width - 1) / tile_width; }

  MCHMC_FN std::size_t size() const {
    return static_cast<std::size_t>(tiles()) * row_count * tile_width;
  }

  MCHMC_FN T& at(int row, int chain) const {
    const std::size_t tile = chain / tile_width;
    return first[(tile * row_count + row) * tile_width + chain % tile_width];
  }
};

/// The arrays that all chains read.
template <class T>
struct Constants {
  TargetData<T> target;
  PreconditionerView<T> preconditioner;
  // Each reported value has a centre and a scale. Sums are taken about the centre, so that a large
  // mean does not cost a variance its digits in float.
  const T* centre;
  const T* inverse_scale;
  const int* watched;  // the watched values' places among the reported; null if all are watched
  const T* argument;   // of the next operation, where it takes an array
  const T* tempering;  // null, unless the density is tempered: see temper()
};

/// All that a kernel is given. It owns nothing.
template <class T>
struct EnsembleView {
  StateTable<T> state;
  Layout layout;
  std::uint64_t seed;
  int first_chain;  // the number of the table's first chain, among those of all processes
  Constants<T> constants;
  int real_count;  // of the target
  int integer_count;
  Count* histograms;                // kBins counts for each watched value
  StateTable<float> histogram_log;  // on a GPU: see HistogramWriter
  T* scratch;  // the density's workspace, if not among the rows: a worker's own, or each tile's
};

/// The vectors of a chain's state, either as they are or as they were saved.
template <class Entries, class Direction = Entries>
struct Motion {
  Entries x;
  Direction u;
  Entries gradient;
};

/// Σw·y and Σw·y² of each reported value.
template <class Extent, class Entries>
struct MomentSums {
  Extent all;
  Entries first;
  Entries second;
};

/// One chain, or one pack of chains, as an operation sees it. A step reaches its vectors by name,
/// and not by their rows, so that a HeldChain can keep them elsewhere. It does not declare
/// those views const, since GCC then keeps them in memory and hoists less out of the loop.
template <class V, class Team>
struct Chain {
  using Value = V;
  static constexpr bool kIsHeld = false;

  const EnsembleView<Scalar<V>>& ensemble;
  const Constants<Scalar<V>>& constants;  // the ensemble's, or copies in shared memory
  Team team;
  Vector<V> column;
  Vector<V> workspace;   // of the density
  std::uint32_t number;  // of the first chain, in a pack
  HistogramWriter<V>& histograms;

  MCHMC_FN const Layout& layout() const { return ensemble.layout; }
  MCHMC_FN int dimension() const { return ensemble.layout.dimension; }
  MCHMC_FN Vector<V> operator[](Rows rows) const { return column.from(rows.first); }

  MCHMC_FN Point<V, Team> point(Vector<V> x) const {
    return {team, constants.target, x, workspace};
  }

  MCHMC_FN RandomStream<V> random(std::uint64_t step, Purpose purpose) const {
    return {ensemble.seed, number, step, purpose};
  }

  /// What a loop over the coordinates runs over.
  MCHMC_FN int coordinates() const { return dimension(); }

  MCHMC_FN Vector<V> position() const { return (*this)[layout().position]; }
  MCHMC_FN Vector<V> direction() const { return (*this)[layout().direction]; }
  MCHMC_FN Vector<V> gradient() const { return (*this)[layout().gradient]; }
  MCHMC_FN Vector<V> force() const { return (*this)[layout().force]; }
  MCHMC_FN Vector<V> reported() const { return (*this)[layout().reported]; }

  MCHMC_FN Motion<Vector<V>> saved() const {
    return {(*this)[layout().saved_position], (*this)[layout().saved_direction],
            (*this)[layout().saved_gradient]};
  }

  MCHMC_FN MomentSums<int, Vector<V>> moment_sums() const {
    return {layout().reported.count, (*this)[layout().sums.power(1)],
            (*this)[layout().sums.power(2)]};
  }

  MCHMC_FN void add_to_weight(V weight) const {
    once(team, [&] { column[layout().sums.weight()] += weight; });
  }

  /// A vector that every member of the team can read at any index, and one that is quick to read
  /// in a loop over the coordinates.
  MCHMC_FN static Vector<V> in_memory(Vector<V> vector) { return vector; }
  MCHMC_FN static Vector<V> at_hand(Vector<V> vector) { return vector; }

  /// Calls sink(i, z) with a unit normal z for each coordinate.
  template <class Sink>
  MCHMC_FN void for_each_normal(const RandomStream<V>& stream, Sink sink) const {
    stream.for_each_normal(team, dimension(), sink);
  }
};

}  // namespace mchmc::detail
