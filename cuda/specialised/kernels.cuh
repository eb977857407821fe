#pragma once

// The body of a kernel that NVRTC compiles for one job. It applies the same operations as the
// general kernel and the CPU. But it first overwrites the sizes and settings that it is given with
// the same values as constants, so the compiler unrolls the loops and drops the branches not taken.
//
// Job is a struct that host/backend/gpu/kernel_source.cpp writes out.

#include "cuda/chain/advance.hpp"
#include "cuda/specialised/float_functions.cuh"
#include "cuda/specialised/held_chain.cuh"

namespace mchmc::detail {

template <class Job>
MCHMC_FN void assume_job(EnsembleView<typename Job::Value>& ensemble) {
  constexpr Layout kLayout(Job::kSizes);
  ensemble.layout = kLayout;
  ensemble.state.row_count = kLayout.row_count;
  ensemble.constants.target.dimension = Job::kTargetDimension;
  ensemble.constants.preconditioner.kind = Job::kPreconditioner;
  ensemble.constants.preconditioner.dimension = kLayout.dimension;
  if (kLayout.sizes.watched == kLayout.sizes.reported) {
    ensemble.constants.watched = nullptr;
  }
  if (!Job::kIsTempered) {
    ensemble.constants.tempering = nullptr;
  }
}

template <class Job>
MCHMC_FN void assume_job(Advance& advance) {
  advance.pace.sampler = Job::kSampler;
  advance.splitting.gradients = Job::kGradients;
  advance.hamiltonian.assume(Job::kKinetics);
}

/// The last tile is filled up with chains that run but do not count, since a warp stays in step.
template <class Job, class Op, class T>
MCHMC_FN void apply_specialised(EnsembleView<T> ensemble, Op operation) {
  constexpr ThreadLayout kThreads = {Job::kLanes};
  constexpr Placement kPlacement = Job::kPlacement;
  constexpr int kWidth = kThreads.tile_width();
  assume_job<Job>(ensemble);
  if constexpr (std::is_same_v<Op, Advance>) {
    assume_job<Job>(operation);
  }

  const int tile_in_block = kThreads.tile_of(threadIdx.x);
  const int tile = blockIdx.x * kThreads.tiles_per_block() + tile_in_block;
  const int chain_in_tile = kThreads.chain_of(threadIdx.x);
  if (tile * kWidth >= ensemble.state.chains) {
    return;
  }
  const auto column_in = [&]<class Item>(Item* table, int rows) {
    return Vector<Item>{table + static_cast<std::size_t>(tile) * rows * kWidth + chain_in_tile,
                        kWidth};
  };
  extern __shared__ __align__(16) char shared_memory[];
  const int first_shared = tile_in_block * kPlacement.shared_rows * kWidth + chain_in_tile;
  const Vector<T> shared = {reinterpret_cast<T*>(shared_memory) + first_shared, kWidth};
  const Vector<T> column = column_in(ensemble.state.first, ensemble.state.row_count);

  Vector<T> workspace = column.from(ensemble.layout.workspace.first);
  if (kPlacement.workspace_home == WorkspaceHome::kSharedMemory) {
    workspace = shared.from(kPlacement.workspace_row);
  } else if (kPlacement.workspace_home == WorkspaceHome::kScratch) {
    workspace = column_in(ensemble.scratch, kPlacement.workspace_rows);
  }
  HistogramWriter<T> histograms = {
      column_in(ensemble.histogram_log.first, ensemble.histogram_log.row_count),
      padded(ensemble.layout.sizes.watched)};
  const auto number =
      static_cast<std::uint32_t>(ensemble.first_chain + tile * kWidth + chain_in_tile);
  const Chain<T, FixedTeam<Job::kLanes>> chain = {
      ensemble, ensemble.constants, {}, column, workspace, number, histograms};

  const Completed<typename Job::Density> target;
  if constexpr (kPlacement.is_held) {
    const HeldChain<Job> held(chain, shared);
    held.load();
    operation(held, target);
    held.store();
  } else {
    operation(chain, target);
  }
}

}  // namespace mchmc::detail
