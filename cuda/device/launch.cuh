#pragma once

// The kernel that applies an operation to every chain.

#include <variant>

#include "mchmc/cuda/chain/operation.hpp"
#include "mchmc/cuda/device/check.hpp"
#include "mchmc/cuda/device/warp_team.cuh"

namespace mchmc::detail {

// Small blocks spread a few thousand chains over all multiprocessors.
inline constexpr int kWarpsPerBlock = 2;

/// Target is one completed density, or nothing for an operation that needs none.
template <class T, class Op, class... Target>
__global__ void __launch_bounds__(kWarpsPerBlock* kWarpSize)
    chain_kernel(const __grid_constant__ EnsembleView<T> ensemble,
                 const __grid_constant__ Op operation) {
  const int width = ensemble.state.tile_width;
  const int tile = blockIdx.x * kWarpsPerBlock + threadIdx.x / kWarpSize;
  const int lane = threadIdx.x % kWarpSize;
  const int number = tile * width + lane % width;
  if (number < ensemble.state.chains) {
    const Chain<T, WarpTeam> chain{ensemble,
                                   WarpTeam(lane, width),
                                   {&ensemble.state.at(0, number), width},
                                   static_cast<std::uint32_t>(number)};
    operation(chain, Target{}...);
  }
}

template <Density D, class T>
void launch(const EnsembleView<T>& ensemble, const Operation& operation, cudaStream_t stream) {
  const int blocks = (ensemble.state.tiles() + kWarpsPerBlock - 1) / kWarpsPerBlock;
  const int threads = kWarpsPerBlock * kWarpSize;
  std::visit(
      [&]<class Op>(const Op& chosen) {
        if constexpr (TargetFree<Op>) {
          chain_kernel<T, Op><<<blocks, threads, 0, stream>>>(ensemble, chosen);
        } else {
          chain_kernel<T, Op, Completed<D>><<<blocks, threads, 0, stream>>>(ensemble, chosen);
        }
      },
      operation);
  check_cuda(cudaGetLastError(), "launch a kernel");
}

}  // namespace mchmc::detail
