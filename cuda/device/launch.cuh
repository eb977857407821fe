#pragma once

// The general kernels, which apply an operation to every chain. They are compiled with the library,
// and learn the sizes, the settings and the density as they run.

#include <algorithm>
#include <variant>

#include "cuda/chain/operation.hpp"
#include "cuda/device/check.hpp"
#include "cuda/device/general_team.cuh"
#include "cuda/device/shared_memory.hpp"

namespace mchmc::detail {

/// Calls work(chain) with this thread's chain, if it has one.
template <class T, class Work>
__device__ __forceinline__ void with_chain(const EnsembleView<T>& ensemble,
                                           const Constants<T>& constants, ThreadLayout threads,
                                           Work work) {
  const int width = ensemble.state.tile_width;
  const int tile = blockIdx.x * threads.tiles_per_block() + threads.tile_of(threadIdx.x);
  const int index = tile * width + threads.chain_of(threadIdx.x);
  if (index < ensemble.state.chains) {
    HistogramWriter<T> histograms{{&ensemble.histogram_log.at(0, index), width},
                                  padded(ensemble.layout.sizes.watched)};
    const Vector<T> column = {&ensemble.state.at(0, index), width};
    work(Chain<T, GeneralTeam>{ensemble, constants, GeneralTeam(threads), column,
                               column.from(ensemble.layout.workspace.first),
                               static_cast<std::uint32_t>(ensemble.first_chain + index),
                               histograms});
  }
}

/// Target is one completed density, or nothing for an operation that needs none.
template <class T, class Op, class... Target>
__global__ void __launch_bounds__(kBusyThreads, 1)
    chain_kernel(const __grid_constant__ EnsembleView<T> ensemble,
                 const __grid_constant__ Op operation, ThreadLayout threads, Target... target) {
  with_chain(ensemble, ensemble.constants, threads,
             [&](const Chain<T, GeneralTeam>& chain) { operation(chain, target...); });
}

/// The whole block copies an array to the free shared memory, and points to the copy.
template <class Item>
__device__ __forceinline__ void copy_to_shared(const Item*& array, int length, char*& free) {
  Item* copy = reinterpret_cast<Item*>(free);
  MCHMC_KEEP_LOOP
  for (int i = threadIdx.x; i < length; i += blockDim.x) {
    copy[i] = array[i];
  }
  array = length > 0 ? copy : array;
  free += length * sizeof(Item);
}

/// The kernel of Advance. Where the state fits, it stays in shared memory for all the steps.
template <class T, class Target>
__global__ void __launch_bounds__(kBusyThreads, 1)
    advance_kernel(const __grid_constant__ EnsembleView<T> ensemble,
                   const __grid_constant__ Advance advance, ThreadLayout threads, Target target,
                   SharedMemoryUse use) {
  extern __shared__ __align__(16) char shared_memory[];
  const int width = ensemble.state.tile_width;
  T* tiles = reinterpret_cast<T*>(shared_memory);
  char* free = reinterpret_cast<char*>(tiles + threads.tiles_per_block() * use.rows * width);
  Constants<T> constants = ensemble.constants;
  copy_to_shared(constants.target.reals, use.reals, free);
  copy_to_shared(constants.centre, use.frame, free);
  copy_to_shared(constants.inverse_scale, use.frame, free);
  copy_to_shared(constants.preconditioner.entries, use.scales, free);
  copy_to_shared(constants.target.integers, use.integers, free);
  __syncthreads();

  with_chain(ensemble, constants, threads, [&](Chain<T, GeneralTeam> chain) {
    const Vector<T> stored = chain.column;
    if (use.rows > 0) {
      chain.column.first =
          tiles + threads.tile_of(threadIdx.x) * use.rows * width + threads.chain_of(threadIdx.x);
      chain.workspace = chain[ensemble.layout.workspace];
    }
    for_each(chain.team, use.rows, [&](int row) { chain.column[row] = stored[row]; });
    advance(chain, target);
    for_each(chain.team, use.rows, [&](int row) { stored[row] = chain.column[row]; });
  });
}

/// A block that shares a chain has at most kBusyThreads here. The state's layout is the same.
template <class T, class Target>
void launch(const EnsembleView<T>& ensemble, const Operation& operation, Target target, int lanes,
            cudaStream_t stream) {
  const ThreadLayout threads = {std::min(lanes, kBusyThreads)};
  const int blocks = threads.blocks_for(ensemble.state.tiles());
  const int block_size = threads.threads_per_block();
  std::visit(
      [&]<class Op>(const Op& chosen) {
        if constexpr (std::is_same_v<Op, Advance>) {
          const SharedMemoryUse use = SharedMemoryUse::of(ensemble, threads);
          advance_kernel<<<blocks, block_size, use.bytes, stream>>>(ensemble, chosen, threads,
                                                                    target, use);
        } else if constexpr (TargetFree<Op>) {
          chain_kernel<<<blocks, block_size, 0, stream>>>(ensemble, chosen, threads);
        } else {
          chain_kernel<<<blocks, block_size, 0, stream>>>(ensemble, chosen, threads, target);
        }
      },
      operation);
  check_cuda(cudaGetLastError(), "launch a kernel");
}

}  // namespace mchmc::detail
