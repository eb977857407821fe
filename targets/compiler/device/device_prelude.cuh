#pragma once

// What the text of a DeviceProgram is compiled with. MCHMC_SCALAR is float or double, and
// MCHMC_LANES is the number of lanes that share a chain.

#include "cuda/chain/density.hpp"
#include "cuda/specialised/fixed_team.cuh"
#include "targets/compiler/generator/block_sums.hpp"
#include "targets/compiler/interpreter/linear_algebra.hpp"
#include "targets/compiler/ode/integrate.hpp"

namespace mchmc::detail::generated {

using V = MCHMC_SCALAR;
using Team = FixedTeam<MCHMC_LANES>;
using RolledTeam = FixedTeam<MCHMC_LANES, false>;

template <int Count>
MCHMC_FN Array<V, Count> held_copy(Vector<V> vector) {
  Array<V, Count> copy;
  MCHMC_UNROLL
  for (int j = 0; j < Count; ++j) {
    copy[j] = vector[j];
  }
  return copy;
}

template <int Count>
MCHMC_FN V dot(const Array<V, Count>& a, const Array<V, Count>& b) {
  V result = 0;
  MCHMC_UNROLL
  for (int j = 0; j < Count; ++j) {
    result += a[j] * b[j];
  }
  return result;
}

template <int Count>
MCHMC_FN void add_multiple(Array<V, Count>& sums, V factor, const Array<V, Count>& row) {
  MCHMC_UNROLL
  for (int j = 0; j < Count; ++j) {
    sums[j] += factor * row[j];
  }
}

/// Adds the team's totals of the first `count` sums to a vector.
template <int Count>
MCHMC_FN void add_totals(Team team, Array<V, Count> sums, Vector<V> vector, int count) {
  MCHMC_UNROLL
  for (int j = 0; j < Count; ++j) {
    sums[j] = team.total(sums[j]);
  }
  once(team, [&] {
    MCHMC_UNROLL
    for (int j = 0; j < Count; ++j) {
      if (j < count) {
        vector[j] += sums[j];
      }
    }
  });
}

/// A matrix of data with a row for each slot, as DeviceConstants::matrix() lays it out. A warp's
/// chains read the same row at once, so one load serves them all.
template <int Columns, int StoredColumns, int SlotCount>
struct SlotMatrix {
  static constexpr long kStride = padded(SlotCount);

  const V* first;

  /// `from` is a multiple of four.
  template <int Count = Columns>
  MCHMC_FN Array<V, Count> row(int slot, int from = 0) const {
    // Only a row that is read whole can end in columns that fill no Quad.
    constexpr int kInQuads = StoredColumns % 4 == 0 ? Count : Count / 4 * 4;
    const V* columns = first + from * kStride;
    Array<V, Count> entries;
    Quad<V> quad;
    MCHMC_UNROLL
    for (int j = 0; j < Count; ++j) {
      if (j < kInQuads && j % 4 == 0) {
        quad = reinterpret_cast<const Quad<V>*>(columns + j * kStride)[slot];
      }
      entries[j] = j < kInQuads ? quad[j % 4] : (columns + j * kStride)[slot];
    }
    return entries;
  }

  MCHMC_FN V row_times(int slot, Vector<V> factors) const {
    constexpr int kRest = Columns % 4;
    V result = 0;
    MCHMC_UNROLL_SOME
    for (int from = 0; from < Columns - kRest; from += 4) {
      result += dot(row<4>(slot, from), held_copy<4>(factors.from(from)));
    }
    if constexpr (kRest > 0) {
      constexpr int kFrom = Columns - kRest;
      result += dot(row<kRest>(slot, kFrom), held_copy<kRest>(factors.from(kFrom)));
    }
    return result;
  }

  /// Adds Σ factors[slot]·row(slot) to a vector, Width columns at a time. A lane has every Step-th
  /// slot from its first.
  template <int Width, int Step>
  MCHMC_FN void add_column_products(Team team, int first_slot, int end, Vector<V> factors,
                                    Vector<V> vector) const {
    MCHMC_KEEP_LOOP
    for (int from = 0; from < Columns; from += Width) {
      Array<V, Width> sums = {};
      MCHMC_KEEP_LOOP
      for (int slot = first_slot; slot < end; slot += Step) {
        add_multiple(sums, factors[slot], row<Width>(slot, from));
      }
      add_totals(team, sums, vector.from(from), Columns - from);
    }
  }
};

/// A copy of a buffer for each lane, which begins as zeros.
template <int Size>
class PrivateCopies {
 public:
  MCHMC_FN explicit PrivateCopies(Vector<V> room) : room_(room) {
    MCHMC_UNROLL_SOME
    for (int entry = 0; entry < Size; ++entry) {
      (*this)[entry] = 0;
    }
  }

  MCHMC_FN V& operator[](int entry) const { return room_.from(Team::rank())[entry * kLanes]; }

  /// Each entry's sum begins at another lane's copy, so that the reads meet in no bank of memory.
  MCHMC_FN void add_to(Vector<V> buffer) const {
    for_each(RolledTeam(), Size, [&](int entry) {
      V result = 0;
      MCHMC_UNROLL_SOME
      for (int lane = 0; lane < kLanes; ++lane) {
        result += room_[entry * kLanes + ((entry + lane) & (kLanes - 1))];
      }
      buffer[entry] += result;
    });
  }

 private:
  static constexpr int kLanes = Team::size();

  Vector<V> room_;
};

/// Adds to each entry of a SlotsByEntry the values of its slots.
MCHMC_FN void collect(int count, const int* entries, const int* starts, const int* slots,
                      Vector<V> values, Vector<V> buffer) {
  for_each(RolledTeam(), count, [&](int k) {
    V result = 0;
    const int end = starts[k + 1];
    MCHMC_KEEP_LOOP
    for (int place = starts[k]; place < end; ++place) {
      result += values[slots[place]];
    }
    buffer[entries[k]] += result;
  });
}

/// `total` takes the terms that all lanes compute, and `own_total` those of a lane's own rows.
#define MCHMC_ROUTINE(name)                                                          \
  MCHMC_FN void name(Team team, Point<V, Team> at, Vector<V> output, const V* reals, \
                     const int* integers, WideSum<V>& total, WideSum<V>& own_total)

template <auto OfDensity, auto OfReport>
struct Routines {
  template <class Value, class AnyTeam>
  MCHMC_FN static Value log_density(Point<Value, AnyTeam> at, Vector<Value> gradient) {
    WideSum<V> total(0);
    WideSum<V> own_total(0);
    OfDensity(at.team, at, gradient, at.data.reals, at.data.integers, total, own_total);
    // One lane's copy counts, so ln p is the same in all even if a compiler rounds their code
    // apart.
    if (at.team.rank() == 0) {
      own_total += total;
    }
    return at.team.total(own_total).value();
  }

  template <class Value, class AnyTeam>
  MCHMC_FN static void report(Point<Value, AnyTeam> at, Vector<Value> values) {
    WideSum<V> unused(0);
    OfReport(at.team, at, values, at.data.reals, at.data.integers, unused, unused);
  }
};

}  // namespace mchmc::detail::generated
