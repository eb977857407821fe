#include "host/job/memory_of_chains.hpp"

#include <algorithm>

#include "host/backend/cores.hpp"
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/group.hpp"
#include "host/backend/sharded.hpp"
#include "host/backend/state_memory.hpp"

namespace mchmc::detail {
namespace {

/// Beside the back end's: their total, and its forms in a checkpoint or in the summary.
constexpr int kCopiesOfHistograms = 3;
/// Warm-up's moments of positions and gradients, and the points at which it tests rounding.
constexpr double kTuningBytesPerCoordinate = 400;
/// A chain that restarts from another, or moves to double, passes through the host.
constexpr double kCopiedBytesPerCoordinate = 12;
/// Fewer chains than fill a tile take no less memory.
constexpr int kLeastFittedChains = 4;
/// A default leaves the rest to whatever else the machine and the run hold.
constexpr double kShareOfMemoryByDefault = 0.8;

bool chains_fit(const Target& target, const EnsembleOptions& options) {
  const MemoryOfChains memory = memory_of_chains(target, options);
  double bytes = 0;
  for (const MemoryUse& use : memory.uses) {
    bytes += use.bytes;
  }
  // Where the CPU runs the chains, they are few enough for the host to copy them all.
  bytes += kCopiedBytesPerCoordinate * options.chains * target.definition.dimension;
  return bytes <= kShareOfMemoryByDefault * memory.limit.free_bytes;
}

}  // namespace

MemoryOfChains memory_of_chains(const Target& target, const EnsembleOptions& options) {
  const BackendSetup whole = {target.definition, target.density, layout_for(target, options),
                              options.chains,    options.seed,   options.hardware,
                              options.group};
  const BackendSetup setup = options.group == nullptr ? whole : own_share(whole);
  const bool is_on_cpu = options.hardware.kind == BackendKind::kCpu;
  std::vector<MemoryUse> uses =
      is_on_cpu ? cpu_memory(setup, kCopiesOfHistograms)
                : std::vector{histogram_memory(setup.layout, kCopiesOfHistograms)};
  std::string& remedy_for_histograms = uses.back().remedy;
  remedy_for_histograms += remedy_for_histograms.empty() ? "" : "; or ";
  remedy_for_histograms += "Job::watch fewer values";
  uses.push_back({"tuning", kTuningBytesPerCoordinate * setup.layout.dimension, ""});
  return {std::move(uses),
          host_memory(options.hardware.processes_on_machine, is_on_cpu ? cpu_threads(setup) : 1)};
}

int cpu_chains_that_fit(const Target& target, EnsembleOptions options) {
  Hardware& hardware = options.hardware;
  // The number of chains changes the result, which the number of threads must not.
  const int processes_here = hardware.processes_on_machine;
  hardware.threads = cores_of_process({processes_here, processes_here});
  if (hardware.may_move_to_double) {
    hardware.precision = Precision::kDouble;
  }
  const int least = kLeastFittedChains * (options.group == nullptr ? 1 : options.group->size());
  while (options.chains / 2 >= least && !chains_fit(target, options)) {
    options.chains /= 2;
  }
  return std::ranges::min(gather(options.group, std::vector{options.chains}));
}

}  // namespace mchmc::detail
