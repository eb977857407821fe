#include "mchmc/host/job/choose_hardware.hpp"

#include <fmt/format.h>
#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <thread>

#include "mchmc/errors.hpp"
#include "mchmc/host/backend/group.hpp"
#include "mchmc/host/job/options.hpp"

namespace mchmc::detail {
namespace {

// Not from the core count, so that a job gives the same numbers on any machine of its kind.
constexpr int kCpuChains = 256;

/// The processes of the group that run on this machine.
struct Neighbourhood {
  int rank;
  int size;
};

Neighbourhood find_neighbours(ProcessGroup* group) {
  using HostName = std::array<char, 256>;
  HostName own = {};
  gethostname(own.data(), own.size() - 1);
  const std::vector<HostName> all = gather(group, std::vector{own});
  const auto before = all.begin() + (group == nullptr ? 0 : group->rank());
  return {static_cast<int>(std::count(all.begin(), before, own)),
          static_cast<int>(std::count(all.begin(), all.end(), own))};
}

BackendKind choose_backend(Job& job, int device, ProcessGroup* group) {
  if (fill(job.backend, "auto") == "auto") {
    // Whoever names a device wants to hear why it does not work.
    const std::vector<int> works = gather(group, std::vector{cuda_obstacle(device) ? 0 : 1});
    const bool all_work = std::count(works.begin(), works.end(), 0) == 0;
    job.backend = job.device || job.lanes || all_work ? "cuda" : "cpu";
  }
  if (job.backend == "cpu" && (job.device || job.lanes)) {
    throw InputError(fmt::format("{} is for a GPU, and does not apply to --backend cpu",
                                 job.device ? "--device" : "--lanes"));
  }
  return job.backend == "cuda" ? BackendKind::kCuda : BackendKind::kCpu;
}

}  // namespace

std::vector<std::string> choose_hardware(Job& job, const Target& target, EnsembleOptions& options) {
  Hardware& hardware = options.hardware;
  hardware.threads = static_cast<int>(job.threads.value_or(0));
  hardware.lanes_per_chain = static_cast<int>(job.lanes.value_or(0));
  hardware.precision = job.precision == "double" ? Precision::kDouble : Precision::kFloat;
  if (job.lanes && !std::has_single_bit(static_cast<unsigned>(*job.lanes))) {
    throw InputError(fmt::format("--lanes must be 1, 2, 4, 8, 16 or 32, not {}", *job.lanes));
  }

  // Processes on one machine share out its GPUs and its cores.
  const Neighbourhood neighbours = find_neighbours(options.group);
  hardware.processes_on_machine = neighbours.size;
  if (job.device) {
    hardware.device = static_cast<int>(*job.device);
  } else if (job.backend != "cpu") {
    hardware.device = neighbours.size > 1 ? neighbours.rank % std::max(1, cuda_device_count())
                                          : cuda_current_device();
  }
  if (neighbours.size > 1 && !job.threads) {
    const int cores = static_cast<int>(std::thread::hardware_concurrency());
    hardware.threads = std::clamp(cores / neighbours.size, 1, omp_get_max_threads());
  }
  hardware.kind = choose_backend(job, hardware.device, options.group);

  if (!job.chains && hardware.kind == BackendKind::kCuda) {
    const int own = cuda_default_chains(target.definition, layout_for(target, options), hardware);
    const std::vector<int> all = gather(options.group, std::vector{own});
    job.chains = *std::min_element(all.begin(), all.end()) * std::ssize(all);
  }
  const int processes = options.group == nullptr ? 1 : options.group->size();
  options.chains = static_cast<int>(fill(job.chains, std::max(kCpuChains, processes)));
  return {};
}

}  // namespace mchmc::detail
