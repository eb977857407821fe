#pragma once

// The main memory that grows with a run's chains and values, and how many chains fit into it.

#include <vector>

#include "host/backend/memory.hpp"
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct MemoryOfChains {
  std::vector<MemoryUse> uses;  // of this process
  MemoryLimit limit;
};

/// That of the back end, if it is on the CPU, and of tuning and diagnostics on the host.
MemoryOfChains memory_of_chains(const Target& target, const EnsembleOptions& options);

/// Halves the options' chains until they fit on the CPU, in every process. Their threads are not
/// read. If no number fits, it gives the least that it tried.
int cpu_chains_that_fit(const Target& target, EnsembleOptions options);

}  // namespace mchmc::detail
