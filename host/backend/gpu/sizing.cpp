#include "host/backend/gpu/sizing.hpp"

#include <algorithm>
#include <bit>

#include "cuda/device/shared_memory.hpp"

namespace mchmc::detail {
namespace {

constexpr int kBusyThreadsPerMultiprocessor = kBusyWarps * kWarpSize;
/// kBusyWarps tiles of this size fit the shared memory of a multiprocessor of sm_80.
constexpr std::size_t kWantedTileBytes = 12 << 10;
/// One block of normal variates serves four coordinates.
constexpr int kCoordinatesPerLane = 4;
/// A gradient that reads so much data has work for a whole warp, whatever its dimension.
constexpr double kValuesOfLargeData = 2048;
constexpr int kLeastDefaultChains = 256;

int useful_lanes(const TargetDefinition& target, const Layout& layout) {
  if (target.cost.data_values >= kValuesOfLargeData) {
    return kWarpSize;
  }
  const auto lanes = static_cast<unsigned>(std::max(1, layout.dimension / kCoordinatesPerLane));
  return std::min(kWarpSize, static_cast<int>(std::bit_ceil(lanes)));
}

int lanes_to_fit(const TargetDefinition& target, const Layout& layout, Precision precision) {
  const std::size_t chain_bytes = layout.stepped_row_count() * bytes_of(precision);
  int lanes = 1;
  while (lanes < useful_lanes(target, layout) &&
         chain_bytes * (kWarpSize / lanes) > kWantedTileBytes) {
    lanes *= 2;
  }
  return lanes;
}

}  // namespace

int lanes_for(const TargetDefinition& target, const Layout& layout, Precision precision, int chains,
              int multiprocessors) {
  int lanes = lanes_to_fit(target, layout, precision);
  while (lanes < useful_lanes(target, layout) &&
         std::int64_t{chains} * lanes < multiprocessors * kBusyThreadsPerMultiprocessor) {
    lanes *= 2;
  }
  return lanes;
}

int chains_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
               const DeviceSize& device) {
  const int lanes = hardware.lanes_per_chain > 0 ? hardware.lanes_per_chain
                                                 : lanes_to_fit(target, layout, hardware.precision);
  const int filling =
      std::max(kLeastDefaultChains, device.multiprocessors * kBusyThreadsPerMultiprocessor / lanes);
  const double fitting = device.free_bytes / 2 / sizeof(double) / layout.row_count;
  return static_cast<int>(std::clamp<double>(fitting, 1, filling));
}

}  // namespace mchmc::detail
