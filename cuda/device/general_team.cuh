#pragma once

#include "cuda/device/team_totals.cuh"

namespace mchmc::detail {

/// The threads that share a chain in a general kernel, which learns their number as it runs. Each
/// team of a warp goes its own way.
class GeneralTeam {
 public:
  __device__ explicit GeneralTeam(ThreadLayout threads)
      : size_(threads.lanes), rank_(threads.rank_of(threadIdx.x)) {
    for (int lane = threads.chain_of(threadIdx.x); lane < kWarpSize; lane += threads.tile_width()) {
      members_ |= 1U << lane;
    }
  }

  MCHMC_FN int size() const { return size_; }
  MCHMC_FN int rank() const { return rank_; }

  MCHMC_FN void synchronise() const {
#ifdef __CUDA_ARCH__
    if (size_ > kWarpSize) {
      __syncthreads();
    } else {
      __syncwarp(members_);
    }
#endif
  }

  template <class Value>
  MCHMC_FN Value total(Value value) const {
#ifdef __CUDA_ARCH__
    if (size_ > kWarpSize) {
      return total_of_block(value, size_);
    }
    value = butterfly(value, kWarpSize >> (__ffs(size_) - 1), kWarpSize, members_);
#endif
    return value;
  }

 private:
  int size_;
  int rank_;
  unsigned members_ = 0;
};

}  // namespace mchmc::detail
