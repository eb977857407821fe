#include "host/job/choose_chains.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "host/backend/cores.hpp"
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/group.hpp"
#include "host/diagnostics/recorder.hpp"
#include "host/job/choose_tuning.hpp"
#include "host/job/memory_of_chains.hpp"

namespace mchmc::detail {
namespace {

/// At this work a gradient, the warm-up of kMostCpuChains takes about a hundredth of a second.
constexpr double kWorkOfACheapModel = 3000;
/// With so many effective samples each, chains spend about a quarter of a run in warm-up.
constexpr double kEssThatRepaysAChain = 80;
/// What a user's own function costs is not known. This gives it up to 2¹⁶ coordinates a call, which
/// outweigh the call itself and still fit a cache.
constexpr double kWorkOfABatchedCoordinate = kMostCpuChains * kWorkOfACheapModel / (1 << 16);

/// Of all processes together.
int lanes_of_cores(const Target& target, const EnsembleOptions& options) {
  const Hardware& hardware = options.hardware;
  const int here = hardware.processes_on_machine;
  const int own =
      cores_of_process({here, here}) *
      tile_width_of(hardware.precision, choose_instruction_set(hardware, target.density));
  const std::vector<int> all = gather(options.group, std::vector{own});
  return std::reduce(all.begin(), all.end());
}

int usual_cpu_chains(const Job& job, const Target& target, const EnsembleOptions& options) {
  if (job.steps) {
    return kMostCpuChains;
  }
  const double work = target.density.batched
                          ? kWorkOfABatchedCoordinate * target.definition.dimension
                          : estimate_work(target.definition);
  return chains_that_pay(work, job.accuracy.value_or(kDefaultAccuracy),
                         lanes_of_cores(target, options));
}

}  // namespace

int chains_that_pay(double work, double accuracy, int lanes) {
  // Whoever asks for less accuracy is in a hurry, as with many data sets.
  const double haste = std::max(1.0, square(accuracy / kDefaultAccuracy));
  const double at_no_cost = kMostCpuChains * kWorkOfACheapModel / work / haste;
  const double for_accuracy = 1 / (square(accuracy) * kEssThatRepaysAChain);
  const double wanted = std::max({at_no_cost, for_accuracy, static_cast<double>(lanes)});
  return static_cast<int>(std::bit_floor(
      static_cast<unsigned>(std::clamp<double>(wanted, kLeastBatches, kMostCpuChains))));
}

int default_chains(const Job& job, const Target& target, EnsembleOptions options,
                   std::vector<std::string>& notes) {
  if (options.hardware.kind == BackendKind::kCpu) {
    options.chains = std::max(usual_cpu_chains(job, target, options),
                              options.group == nullptr ? 1 : options.group->size());
    const int chains = cpu_chains_that_fit(target, options);
    if (chains < options.chains) {
      notes.push_back(fmt::format(
          "the run has {} chains, since the usual {} might not fit the memory; Job::chains gives "
          "another number",
          chains, options.chains));
    }
    return chains;
  }
  const int own = cuda_module().default_chains(target.definition, layout_for(target, options),
                                               options.hardware);
  const std::vector<int> all = gather(options.group, std::vector{own});
  return std::ranges::min(all) * static_cast<int>(all.size());
}

}  // namespace mchmc::detail
