#pragma once

// The team of a specialised kernel, and its loops. All chains of a warp stay in step, like those of
// a CPU's pack, so that barriers and shuffles have a constant mask.

#include "cuda/core/team.hpp"
#include "cuda/device/team_totals.cuh"

namespace mchmc::detail {

/// Code whose sizes vary, or that runs rarely, is better off with loops that are not unrolled.
template <int Lanes, bool Unrolls = true>
class FixedTeam {
 public:
  static constexpr bool kKnowsSizes = true;

  static constexpr int size() { return Lanes; }
  MCHMC_FN static int rank() { return ThreadLayout{Lanes}.rank_of(threadIdx.x); }

  MCHMC_FN static void synchronise() {
    if constexpr (Lanes > kWarpSize) {
      __syncthreads();
    } else if constexpr (Lanes > 1) {
      __syncwarp();
    }
  }

  template <class Value>
  MCHMC_FN static Value total(Value value) {
    if constexpr (Lanes > kWarpSize) {
      return total_of_block(value, Lanes);
    } else {
      return butterfly(value, kWarpSize / Lanes, kWarpSize, kWholeWarp);
    }
  }
};

/// All threads that share barriers vote, so that none can wait at one alone.
template <int Lanes, bool Unrolls>
MCHMC_FN bool any(const FixedTeam<Lanes, Unrolls>& /*team*/, bool condition) {
  if constexpr (Lanes > kWarpSize) {
    return __syncthreads_or(condition) != 0;
  } else {
    return Lanes > 1 ? __any_sync(kWholeWarp, condition) : condition;
  }
}

/// The rounds that all members take come first, since their number is a constant.
template <int Lanes, bool Unrolls, class Body>
MCHMC_FN void for_each(const FixedTeam<Lanes, Unrolls>& team, int count, Body body) {
  if constexpr (!Unrolls) {
    MCHMC_KEEP_LOOP
    for (int i = team.rank(); i < count; i += Lanes) {
      body(i);
    }
  } else {
    constexpr int kMostRoundsUnrolled = 16;
    const int shared_out = count / Lanes * Lanes;
    if (count <= kMostRoundsUnrolled * Lanes) {
      MCHMC_UNROLL
      for (int first = 0; first < shared_out; first += Lanes) {
        body(first + team.rank());
      }
    } else {
      MCHMC_UNROLL_SOME
      for (int first = 0; first < shared_out; first += Lanes) {
        body(first + team.rank());
      }
    }
    if (team.rank() < count - shared_out) {
      body(shared_out + team.rank());
    }
  }
  team.synchronise();
}

/// An index of a loop, which also says in which of the member's registers its entries are.
struct HeldIndex {
  int index;
  int round;

  MCHMC_FN operator int() const { return index; }
};

/// The indices below Count, for a loop over vectors in registers. It is unrolled whole.
template <int Count>
struct HeldIndices {};

template <int Lanes, bool Unrolls, int Count, class Body>
MCHMC_FN void for_each(const FixedTeam<Lanes, Unrolls>& team, HeldIndices<Count> /*all*/,
                       Body body) {
  MCHMC_UNROLL
  for (int round = 0; round * Lanes < Count; ++round) {
    if ((round + 1) * Lanes <= Count || team.rank() < Count - round * Lanes) {
      body(HeldIndex{round * Lanes + team.rank(), round});
    }
  }
  team.synchronise();
}

MCHMC_FN int index_among(int /*count*/) {
  return 0;
}

template <int Count>
MCHMC_FN HeldIndex index_among(HeldIndices<Count> /*all*/) {
  return {};
}

template <int Lanes, bool Unrolls, class Extent, class Term>
MCHMC_FN auto sum_over(const FixedTeam<Lanes, Unrolls>& team, Extent all, Term term) {
  decltype(term(index_among(all))) result{};
  for_each(team, all, [&](auto i) { result += term(i); });
  return team.total(result);
}

template <int Lanes, bool Unrolls, class Term>
MCHMC_FN auto sum(const FixedTeam<Lanes, Unrolls>& team, int count, Term term) {
  return sum_over(team, count, term);
}

template <int Lanes, bool Unrolls, int Count, class Term>
MCHMC_FN auto sum(const FixedTeam<Lanes, Unrolls>& team, HeldIndices<Count> all, Term term) {
  return sum_over(team, all, term);
}

}  // namespace mchmc::detail
