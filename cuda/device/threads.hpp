#pragma once

// Which threads work on which chain. With up to 32 lanes a chain, a warp holds one tile, and its
// lane l works on the chain l mod the tile's width. So the warp's accesses to the state table are
// adjacent. With more lanes, a tile is one chain, and a whole block shares it.

#include "cuda/core/portability.hpp"

namespace mchmc::detail {

inline constexpr int kWarpSize = 32;

/// Where a warp holds a tile. Small blocks spread a few thousand chains over all multiprocessors.
inline constexpr int kWarpsPerBlock = 2;

/// This many warps on a multiprocessor hide most of the latency of arithmetic and of shared memory,
/// and leave each thread all the registers that it can use.
inline constexpr int kBusyWarps = 8;
inline constexpr int kBusyThreads = kBusyWarps * kWarpSize;

/// The shared memory through which the warps of a block add up a few doubles.
inline constexpr int kBytesOfWarpTotals = 1024;

struct ThreadLayout {
  int lanes;  // that share a chain: a power of two

  MCHMC_FN constexpr bool is_block() const { return lanes > kWarpSize; }
  MCHMC_FN constexpr int tile_width() const { return is_block() ? 1 : kWarpSize / lanes; }
  MCHMC_FN constexpr int threads_per_tile() const { return is_block() ? lanes : kWarpSize; }
  MCHMC_FN constexpr int tiles_per_block() const { return is_block() ? 1 : kWarpsPerBlock; }
  MCHMC_FN constexpr int threads_per_block() const {
    return threads_per_tile() * tiles_per_block();
  }

  constexpr int blocks_for(int tiles) const {
    return (tiles + tiles_per_block() - 1) / tiles_per_block();
  }

  // These take a thread's number in its block.
  MCHMC_FN constexpr int tile_of(unsigned thread) const {
    return is_block() ? 0 : static_cast<int>(thread / kWarpSize);
  }
  MCHMC_FN constexpr int chain_of(unsigned thread) const {
    return static_cast<int>(thread & static_cast<unsigned>(tile_width() - 1));
  }
  MCHMC_FN constexpr int rank_of(unsigned thread) const {
    return static_cast<int>(is_block() ? thread
                                       : thread % kWarpSize / static_cast<unsigned>(tile_width()));
  }
};

}  // namespace mchmc::detail
