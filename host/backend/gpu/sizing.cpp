#include "host/backend/gpu/sizing.hpp"

#include <algorithm>
#include <bit>

#include "cuda/device/threads.hpp"

namespace mchmc::detail {
namespace {

// Of a thread's 255 registers, the rest are for the density and for single numbers.
constexpr int kRegistersForVectors = 96;
/// A kick holds the force beside the direction.
constexpr int kMostRegistersForDirection = 40;
/// With so many, all six vectors fit the registers.
constexpr int kWantedRegistersForDirection = kRegistersForVectors / 6;
/// Beside a heavier density, saving the state and adding to the sums cost little even in global
/// memory, and the density has more use for the registers.
constexpr double kOperationsPerCoordinateOfLightDensity = 256;

/// kBusyWarps tiles of the general kernel of this size fit the shared memory of sm_80.
constexpr std::size_t kWantedTileBytes = 18 << 10;
/// A lane with more to do for one gradient makes warm-up wait, which more chains do not shorten.
constexpr double kWantedOperationsPerLane = 16384;
/// One block of normal variates serves four coordinates.
constexpr int kCoordinatesPerLane = 4;
/// A gradient that reads so much data has work for a whole warp, whatever its dimension.
constexpr double kValuesOfLargeData = 2048;
/// The barriers of a block cost more than those of a warp, so each of its threads needs more work.
constexpr int kCoordinatesPerThreadOfBlock = 16;
constexpr int kLeastDefaultChains = 256;

int registers_for(int entries, Precision precision, int lanes) {
  return (entries + lanes - 1) / lanes * static_cast<int>(bytes_of(precision) / sizeof(float));
}

int most_shared_rows(Precision precision, int lanes, const DeviceSize& device) {
  const ThreadLayout threads = {lanes};
  const int blocks = std::max(1, kBusyThreads / threads.threads_per_block());
  const int bytes = std::min(device.shared_bytes / blocks - device.reserved_shared_bytes_per_block,
                             device.most_shared_bytes_per_block) -
                    (threads.is_block() ? kBytesOfWarpTotals : 0);
  return bytes / static_cast<int>(shared_bytes_of_block({.shared_rows = 1}, precision, lanes));
}

int useful_lanes(const TargetDefinition& target, const Layout& layout) {
  const double of_warp = target.cost.data_values >= kValuesOfLargeData
                             ? kWarpSize
                             : std::clamp(layout.dimension / kCoordinatesPerLane, 1, kWarpSize);
  const double of_block = std::max(1.0 * layout.dimension / kCoordinatesPerThreadOfBlock,
                                   target.cost.data_values / kValuesOfLargeData);
  const double lanes = std::max(of_warp, std::min<double>(of_block, kBusyThreads));
  return static_cast<int>(std::bit_ceil(static_cast<unsigned>(lanes)));
}

bool fits_specialised_kernel(const TargetDefinition& target, const Layout& layout,
                             Precision precision, int lanes, const DeviceSize& device) {
  const Placement placement = place_chain(layout.sizes, {target.workspace, target.cost.operations},
                                          precision, lanes, device);
  const double shared_out = target.cost.operations - target.cost.in_one_lane;
  if (!placement.is_held || shared_out > kWantedOperationsPerLane * lanes) {
    return false;
  }
  return lanes >= kWarpSize ||
         (registers_for(layout.dimension, precision, lanes) <= kWantedRegistersForDirection &&
          placement.workspace_home == WorkspaceHome::kSharedMemory);
}

bool fits_general_kernel(const Layout& layout, Precision precision, int lanes) {
  const std::size_t chain_bytes = layout.stepped_row_count() * bytes_of(precision);
  return lanes >= kWarpSize || chain_bytes * ThreadLayout{lanes}.tile_width() <= kWantedTileBytes;
}

template <class Suffices>
int fewest_lanes(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
                 Suffices suffices) {
  if (hardware.lanes_per_chain > 0) {
    return hardware.lanes_per_chain;
  }
  int lanes = 1;
  while (lanes < useful_lanes(target, layout) && !suffices(lanes)) {
    lanes *= 2;
  }
  return lanes;
}

}  // namespace

std::size_t shared_bytes_of_block(const Placement& placement, Precision precision, int lanes) {
  const ThreadLayout threads = {lanes};
  return bytes_of(precision) * placement.shared_rows * threads.tile_width() *
         threads.tiles_per_block();
}

Placement place_chain(const ChainSizes& sizes, const DensityNeeds& density, Precision precision,
                      int lanes, const DeviceSize& device) {
  const int d = sizes.dimension;
  const int workspace = density.workspace;
  const int most_rows = most_shared_rows(precision, lanes, device);
  // The threads of a larger block have fewer registers each.
  const int crowding = std::max(1, lanes / kBusyThreads);
  const int direction = registers_for(d, precision, lanes) * crowding;
  const int sums = 2 * registers_for(sizes.reported, precision, lanes) * crowding;
  const bool is_light = density.operations <= kOperationsPerCoordinateOfLightDensity * d;

  Placement placement = {.workspace_rows = padded(workspace)};
  if (direction <= kMostRegistersForDirection && 3 * d + whole_blocks_of(d) <= most_rows) {
    placement.is_held = true;
    placement.holds_sums = is_light && 2 * direction + sums <= kRegistersForVectors;
    placement.holds_saved =
        is_light && 4 * direction + (placement.holds_sums ? sums : 0) <= kRegistersForVectors;
    placement.gradient_row = d;
    placement.force_row = 2 * d;
    placement.stage_row = 3 * d;
    placement.stages_reported = placement.stage_row + sizes.reported <= most_rows;
    placement.shared_rows =
        placement.stage_row +
        std::max(whole_blocks_of(d), placement.stages_reported ? sizes.reported : 0);
  }
  if (placement.shared_rows + workspace <= most_rows) {
    placement.workspace_home = WorkspaceHome::kSharedMemory;
    placement.workspace_row = placement.shared_rows;
    placement.shared_rows += workspace;
  } else if (workspace > sizes.workspace) {
    placement.workspace_home = WorkspaceHome::kScratch;
  }
  return placement;
}

int lanes_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
              int chains, const DeviceSize& device) {
  return fewest_lanes(target, layout, hardware, [&](int lanes) {
    const bool is_busy =
        std::int64_t{chains} * lanes >= std::int64_t{device.multiprocessors} * kBusyThreads;
    return is_busy && fits_specialised_kernel(target, layout, hardware.precision, lanes, device) &&
           (hardware.engine == Engine::kCompiled ||
            fits_general_kernel(layout, hardware.precision, lanes));
  });
}

int chains_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
               const DeviceSize& device, double free_bytes) {
  const int lanes = fewest_lanes(target, layout, hardware, [&](int tried) {
    return fits_specialised_kernel(target, layout, hardware.precision, tried, device);
  });
  const int filling = std::max(kLeastDefaultChains, device.multiprocessors * kBusyThreads / lanes);
  // Beside the table there are copies of the positions, and generated code's own workspace.
  const double rows = 1.0 * layout.row_count + layout.dimension + target.workspace;
  const double fitting = free_bytes / 2 / sizeof(double) / rows;
  return static_cast<int>(std::clamp<double>(fitting, 1, filling));
}

}  // namespace mchmc::detail
