#pragma once

#include "cuda/core/vector.hpp"
#include "cuda/device/shared_memory.hpp"

namespace mchmc::detail {

/// The lanes of a warp that share a chain. A warp holds one tile, and lane l works on the chain
/// l mod tile_width, so that the warp's accesses to the state table are adjacent. With a tile
/// width of 32, each chain has one thread.
class WarpTeam {
 public:
  __device__ WarpTeam(int lane, int tile_width)
      : tile_width_(tile_width), size_(kWarpSize / tile_width), rank_(lane / tile_width) {
    for (int member = lane % tile_width; member < kWarpSize; member += tile_width) {
      members_ |= 1U << member;
    }
  }

  MCHMC_FN int size() const { return size_; }
  MCHMC_FN int rank() const { return rank_; }

  MCHMC_FN void synchronise() const {
#ifdef __CUDA_ARCH__
    if (size_ > 1) {
      __syncwarp(members_);
    }
#endif
  }

  /// The sum over the team. It is added in a butterfly, so every member ends with the same bits.
  template <class T>
  MCHMC_FN T total(T value) const {
#ifdef __CUDA_ARCH__
#pragma unroll 1
    for (int distance = tile_width_; distance < kWarpSize; distance *= 2) {
      value += __shfl_xor_sync(members_, value, distance);
    }
#endif
    return value;
  }

  template <class T, int N>
  MCHMC_FN Array<T, N> total(Array<T, N> values) const {
    MCHMC_UNROLL
    for (int i = 0; i < N; ++i) {
      values[i] = total(values[i]);
    }
    return values;
  }

 private:
  int tile_width_;
  int size_;
  int rank_;
  unsigned members_ = 0;
};

}  // namespace mchmc::detail
