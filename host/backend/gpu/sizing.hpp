#pragma once

// How many chains a GPU gets, how many lanes share each, and where a kernel keeps it.

#include "cuda/specialised/placement.hpp"
#include "host/backend/backend.hpp"

namespace mchmc::detail {

struct DeviceSize {
  int capability;  // such as 80
  int multiprocessors;
  int shared_bytes;  // of a multiprocessor
  int most_shared_bytes_per_block;
  int reserved_shared_bytes_per_block;
};

/// As much as possible on the chip, as long as kBusyWarps warps fit a multiprocessor. `workspace`
/// is the density's, which for generated code is not that of the sizes.
Placement place_chain(const ChainSizes& sizes, int workspace, Precision precision, int lanes,
                      const DeviceSize& device);

std::size_t shared_bytes_of_block(const Placement& placement, Precision precision, int lanes);

/// The fewest lanes that keep a chain on the chip and the device busy, and no more than the chain
/// has work for. Every lane repeats the work that is in no loop.
int lanes_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
              int chains, const DeviceSize& device);

/// Chains that fill the device with either engine, and take at most half its free memory even in
/// double.
int chains_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
               const DeviceSize& device, double free_bytes);

}  // namespace mchmc::detail
