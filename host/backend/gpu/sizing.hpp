#pragma once

// How many chains a GPU gets, and how many lanes of a warp share each.

#include "host/backend/backend.hpp"

namespace mchmc::detail {

struct DeviceSize {
  int multiprocessors;
  double free_bytes;
};

/// The fewest lanes that keep a chain's state in shared memory and the device busy, and no more
/// than the chain has work for.
int lanes_for(const TargetDefinition& target, const Layout& layout, Precision precision, int chains,
              int multiprocessors);

/// Chains that fill the device, and take at most half its free memory even in double.
int chains_for(const TargetDefinition& target, const Layout& layout, const Hardware& hardware,
               const DeviceSize& device);

}  // namespace mchmc::detail
