#pragma once

// The kernels that apply an operation to every chain.

#include <variant>

#include "cuda/chain/operation.hpp"
#include "cuda/device/check.hpp"
#include "cuda/device/shared_memory.hpp"
#include "cuda/device/warp_team.cuh"

namespace mchmc::detail {

inline constexpr int kThreadsPerBlock = kWarpsPerBlock * kWarpSize;

/// Calls work(chain) with this thread's chain, if it has one. A warp has one tile.
template <class T, class Work>
__device__ __forceinline__ void with_chain(const EnsembleView<T>& ensemble,
                                           const Constants<T>& constants, Work work) {
  const int width = ensemble.state.tile_width;
  const int tile = blockIdx.x * kWarpsPerBlock + threadIdx.x / kWarpSize;
  const int lane = threadIdx.x % kWarpSize;
  const int index = tile * width + lane % width;
  if (index < ensemble.state.chains) {
    HistogramWriter<T> histograms{{&ensemble.histogram_log.at(0, index), width},
                                  padded(ensemble.layout.sizes.watched)};
    work(Chain<T, WarpTeam>{ensemble,
                            constants,
                            WarpTeam(lane, width),
                            {&ensemble.state.at(0, index), width},
                            static_cast<std::uint32_t>(ensemble.first_chain + index),
                            histograms});
  }
}

/// Target is one completed density, or nothing for an operation that needs none.
template <class T, class Op, class... Target>
__global__ void __launch_bounds__(kThreadsPerBlock, kBusyWarps / kWarpsPerBlock)
    chain_kernel(const __grid_constant__ EnsembleView<T> ensemble,
                 const __grid_constant__ Op operation) {
  with_chain(ensemble, ensemble.constants,
             [&](const Chain<T, WarpTeam>& chain) { operation(chain, Target{}...); });
}

/// The whole block copies an array to the free shared memory, and points to the copy.
template <class Item>
__device__ __forceinline__ void copy_to_shared(const Item*& array, int length, char*& free) {
  Item* copy = reinterpret_cast<Item*>(free);
  MCHMC_KEEP_LOOP
  for (int i = threadIdx.x; i < length; i += kThreadsPerBlock) {
    copy[i] = array[i];
  }
  array = length > 0 ? copy : array;
  free += length * sizeof(Item);
}

/// The kernel of Advance. Where the state fits, it stays in shared memory for all the steps.
template <class T, class Target>
__global__ void __launch_bounds__(kThreadsPerBlock, kBusyWarps / kWarpsPerBlock)
    advance_kernel(const __grid_constant__ EnsembleView<T> ensemble,
                   const __grid_constant__ Advance advance, const SharedMemoryUse use) {
  extern __shared__ __align__(16) char shared_memory[];
  const int width = ensemble.state.tile_width;
  T* tiles = reinterpret_cast<T*>(shared_memory);
  char* free = reinterpret_cast<char*>(tiles + kWarpsPerBlock * use.rows * width);
  Constants<T> constants = ensemble.constants;
  copy_to_shared(constants.target.reals, use.reals, free);
  copy_to_shared(constants.centre, use.frame, free);
  copy_to_shared(constants.inverse_scale, use.frame, free);
  copy_to_shared(constants.preconditioner.entries, use.scales, free);
  copy_to_shared(constants.target.integers, use.integers, free);
  __syncthreads();

  with_chain(ensemble, constants, [&](Chain<T, WarpTeam> chain) {
    const Vector<T> stored = chain.column;
    if (use.rows > 0) {
      const int warp = threadIdx.x / kWarpSize;
      chain.column.first = tiles + warp * use.rows * width + threadIdx.x % width;
    }
    for_each(chain.team, use.rows, [&](int row) { chain.column[row] = stored[row]; });
    advance(chain, Target{});
    for_each(chain.team, use.rows, [&](int row) { stored[row] = chain.column[row]; });
  });
}

template <Density D, class T>
void launch(const EnsembleView<T>& ensemble, const Operation& operation, cudaStream_t stream) {
  const int blocks = (ensemble.state.tiles() + kWarpsPerBlock - 1) / kWarpsPerBlock;
  std::visit(
      [&]<class Op>(const Op& chosen) {
        if constexpr (std::is_same_v<Op, Advance>) {
          const SharedMemoryUse use = SharedMemoryUse::of(ensemble);
          advance_kernel<T, Completed<D>>
              <<<blocks, kThreadsPerBlock, use.bytes, stream>>>(ensemble, chosen, use);
        } else if constexpr (TargetFree<Op>) {
          chain_kernel<T, Op><<<blocks, kThreadsPerBlock, 0, stream>>>(ensemble, chosen);
        } else {
          chain_kernel<T, Op, Completed<D>>
              <<<blocks, kThreadsPerBlock, 0, stream>>>(ensemble, chosen);
        }
      },
      operation);
  check_cuda(cudaGetLastError(), "launch a kernel");
}

}  // namespace mchmc::detail
