#pragma once

// Sums over the threads of a team. They are added in a butterfly, so every member ends with the
// same bits, and so takes the same branches.

#include "cuda/core/vector.hpp"
#include "cuda/core/wide_sum.hpp"
#include "cuda/device/threads.hpp"

namespace mchmc::detail {

inline constexpr unsigned kWholeWarp = ~0U;

/// The value of the lane whose number differs by `distance`. CUDA's own function would move a float
/// to an integer register and back.
__device__ __forceinline__ float of_partner(float value, int distance, unsigned lanes) {
  asm volatile("shfl.sync.bfly.b32 %0, %1, %2, 31, %3;"
               : "=f"(value)
               : "f"(value), "r"(distance), "r"(lanes));
  return value;
}

__device__ __forceinline__ double of_partner(double value, int distance, unsigned lanes) {
  return __shfl_xor_sync(lanes, value, distance);
}

/// A plain + could be fused with the product that gave this lane's value, which the other lane has
/// only as it was rounded.
__device__ __forceinline__ void add_partner(float& value, int distance, unsigned lanes) {
  value = __fadd_rn(value, of_partner(value, distance, lanes));
}

__device__ __forceinline__ void add_partner(double& value, int distance, unsigned lanes) {
  value = __dadd_rn(value, of_partner(value, distance, lanes));
}

template <class T, int N>
__device__ __forceinline__ void add_partner(Array<T, N>& values, int distance, unsigned lanes) {
  MCHMC_UNROLL
  for (int i = 0; i < N; ++i) {
    add_partner(values[i], distance, lanes);
  }
}

template <class T>
__device__ __forceinline__ void add_partner(WideSum<T>& sum, int distance, unsigned lanes) {
  sum += WideSum<T>(of_partner(sum.rounded(), distance, lanes),
                    of_partner(sum.lost(), distance, lanes));
}

/// The sum over the lanes whose numbers differ in the bits from `nearest` to below `end`.
template <class Value>
__device__ __forceinline__ Value butterfly(Value value, int nearest, int end, unsigned lanes) {
#ifdef __CUDACC_RTC__
  MCHMC_UNROLL
#else
  MCHMC_KEEP_LOOP
#endif
  for (int distance = nearest; distance < end; distance *= 2) {
    add_partner(value, distance, lanes);
  }
  return value;
}

__device__ __forceinline__ void* room_for_warp_totals() {
  __shared__ __align__(16) char room[kBytesOfWarpTotals];
  return room;
}

template <class Value>
__device__ __forceinline__ Value total_of_block(Value value, int threads) {
  static_assert(sizeof(Value) * kWarpSize <= kBytesOfWarpTotals);
  Value* of_warps = static_cast<Value*>(room_for_warp_totals());
  const int warps = threads / kWarpSize;
  value = butterfly(value, 1, kWarpSize, kWholeWarp);
  __syncthreads();  // The last total may still be being read.
  if (threadIdx.x % kWarpSize == 0) {
    of_warps[threadIdx.x / kWarpSize] = value;
  }
  __syncthreads();
  return butterfly(of_warps[threadIdx.x & (warps - 1)], 1, warps, kWholeWarp);
}

}  // namespace mchmc::detail
