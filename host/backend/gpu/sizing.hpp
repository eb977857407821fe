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

/// What a kernel's density takes. Generated code has another workspace than the interpreter.
struct DensityNeeds {
  int workspace;
  double operations;
};

/// As much as pays on the chip, as long as kBusyWarps warps fit a multiprocessor.
Placement place_chain(const ChainSizes& sizes, const DensityNeeds& density, Precision precision,
                      int lanes, const DeviceSize& device);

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
