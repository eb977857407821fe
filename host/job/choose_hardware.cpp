#include "host/job/choose_hardware.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>

#include <mchmc/errors.hpp>
#include "host/backend/cores.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/gpu_signs.hpp"
#include "host/backend/group.hpp"
#include "host/job/options.hpp"

namespace mchmc::detail {
namespace {

// Not from the core count, so that a job gives the same numbers on any machine of its kind.
constexpr int kCpuChains = 256;

/// Where a process runs.
struct Place {
  std::array<char, 256> host = {};
  cpu_set_t cores = {};  // empty on a machine with more than it can hold
};

bool share_a_core(const Place& first, const Place& second) {
  cpu_set_t common;
  CPU_AND(&common, &first.cores, &second.cores);
  return CPU_COUNT(&common) > 0 || CPU_COUNT(&first.cores) == 0;
}

/// The processes of the group that run on this machine.
struct Neighbourhood {
  int rank = 0;
  Sharers sharers = {0, 0};
};

Neighbourhood find_neighbours(ProcessGroup* group) {
  Place own;
  gethostname(own.host.data(), own.host.size() - 1);
  sched_getaffinity(0, sizeof(own.cores), &own.cores);
  const std::vector<Place> all = gather(group, std::vector{own});
  const int own_rank = group == nullptr ? 0 : group->rank();
  Neighbourhood neighbours;
  for (int rank = 0; rank < std::ssize(all); ++rank) {
    if (all[rank].host == own.host) {
      neighbours.rank += rank < own_rank ? 1 : 0;
      neighbours.sharers.of_machine += 1;
      neighbours.sharers.of_cores += share_a_core(own, all[rank]) ? 1 : 0;
    }
  }
  return neighbours;
}

/// Why the first process that cannot use its device cannot.
std::optional<std::string> first_cuda_obstacle(int device, ProcessGroup* group) {
  std::string own;
  if (const std::optional<std::string> obstacle = cuda_module().obstacle(device)) {
    own = is_leader(group) ? *obstacle : fmt::format("on rank {}, {}", group->rank(), *obstacle);
    own += '\n';
  }
  const std::vector<char> all = gather(group, std::vector<char>(own.begin(), own.end()));
  if (all.empty()) {
    return std::nullopt;
  }
  return std::string(all.begin(), std::find(all.begin(), all.end(), '\n'));
}

/// Settles `auto`. Returns a note if it passes over a GPU that seems to be there.
std::vector<std::string> choose_backend(Job& job, int device, ProcessGroup* group) {
  if (fill(job.backend, "auto") != "auto") {
    return {};
  }
  const std::optional<std::string> obstacle = first_cuda_obstacle(device, group);
  // Whoever names a device wants to hear why it does not work.
  if (!obstacle || job.device || job.lanes) {
    job.backend = "cuda";
    return {};
  }
  job.backend = "cpu";
  const std::vector<int> signs = gather(group, std::vector{seems_to_have_gpu() ? 1 : 0});
  if (std::count(signs.begin(), signs.end(), 1) == 0) {
    return {};
  }
  return {fallback_note(*obstacle)};
}

}  // namespace

std::string fallback_note(const std::string& obstacle) {
  return "the run is on the CPU, since CUDA cannot be used: " + obstacle;
}

std::vector<std::string> choose_hardware(Job& job, const Target& target, EnsembleOptions& options) {
  Hardware& hardware = options.hardware;
  hardware.lanes_per_chain = static_cast<int>(job.lanes.value_or(0));
  hardware.precision = job.precision == "double" ? Precision::kDouble : Precision::kFloat;
  if (job.lanes && !std::has_single_bit(static_cast<unsigned>(*job.lanes))) {
    throw InputError(fmt::format("--lanes must be 1, 2, 4, 8, 16 or 32, not {}", *job.lanes));
  }

  // Processes on one machine share out its GPUs and its cores.
  const Neighbourhood neighbours = find_neighbours(options.group);
  hardware.processes_on_machine = neighbours.sharers.of_machine;
  if (job.device) {
    hardware.device = static_cast<int>(*job.device);
  } else if (job.backend != "cpu") {
    hardware.device = hardware.processes_on_machine > 1
                          ? neighbours.rank % std::max(1, cuda_module().device_count())
                          : cuda_module().current_device();
  }
  hardware.threads =
      job.threads ? static_cast<int>(*job.threads) : default_threads(neighbours.sharers);
  std::vector<std::string> notes = choose_backend(job, hardware.device, options.group);
  if (job.backend == "cpu" && (job.device || job.lanes)) {
    throw InputError(fmt::format("{} is for a GPU, and does not apply to --backend cpu",
                                 job.device ? "--device" : "--lanes"));
  }
  hardware.kind = job.backend == "cuda" ? BackendKind::kCuda : BackendKind::kCpu;

  if (!job.chains && hardware.kind == BackendKind::kCuda) {
    const int own =
        cuda_module().default_chains(target.definition, layout_for(target, options), hardware);
    const std::vector<int> all = gather(options.group, std::vector{own});
    job.chains = *std::min_element(all.begin(), all.end()) * std::ssize(all);
  }
  const int processes = options.group == nullptr ? 1 : options.group->size();
  options.chains = static_cast<int>(fill(job.chains, std::max(kCpuChains, processes)));
  return notes;
}

}  // namespace mchmc::detail
