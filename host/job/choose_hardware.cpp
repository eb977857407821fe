#include "host/job/choose_hardware.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include <mchmc/errors.hpp>
#include "host/backend/cores.hpp"
#include "host/backend/environment.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/gpu_signs.hpp"
#include "host/backend/group.hpp"
#include "host/job/names.hpp"
#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {
namespace {

/// From this dimension on, a job with a `watch` is taken for a field.
constexpr int kLeastSitesOfAField = 1000;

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
  }
  const std::string first = first_text(group, own);
  return first.empty() ? std::nullopt : std::optional(first);
}

/// The alternative that an option names. Nothing, if it is "auto" or not given. A batched density
/// allows only its own.
template <class Value, std::size_t Count>
std::optional<Value> named_or_required(const std::array<Named<Value>, Count>& table,
                                       const std::optional<std::string>& word, const Target& target,
                                       Value BatchedCalls::*requirement) {
  std::optional<Value> named;
  if (word && word != "auto") {
    named = row_named(table, *word).value;
  }
  if (!target.density.batched) {
    return named;
  }
  const Value required = (*target.density.batched).*requirement;
  if (named && named != required) {
    throw InputError(
        fmt::format("this batched density needs '{}', not '{}'", name_in(table, required), *word));
  }
  return required;
}

int choose_device(const Job& job, const Neighbourhood& neighbours) {
  if (job.device) {
    return static_cast<int>(*job.device);
  }
  if (neighbours.sharers.of_machine == 1) {
    return cuda_module().current_device();
  }
  return neighbours.rank % std::max(1, cuda_module().device_count());
}

bool any_process_seems_to_have_gpu(ProcessGroup* group) {
  const std::vector<int> signs = gather(group, std::vector{seems_to_have_gpu() ? 1 : 0});
  return std::ranges::count(signs, 1) > 0;
}

bool is_of_a_field(const Job& job, const Target& target) {
  return job.watch && target.definition.dimension >= kLeastSitesOfAField;
}

bool has_ode_beyond_float(const Target& target) {
  return target.definition.ode_tolerance < kLeastOdeTolerance<float>;
}

std::vector<std::string> notes_on_precision(const Target& target, Precision precision) {
  const bool is_float = precision == Precision::kFloat;
  const double least = is_float ? kLeastOdeTolerance<float> : kLeastOdeTolerance<double>;
  if (target.definition.ode_tolerance >= least) {
    return {};
  }
  return {fmt::format(
      "an ODE asks for a relative tolerance of {:g}, which {} cannot give: it is raised to {:g}, "
      "and the absolute one in proportion",
      target.definition.ode_tolerance, name_in(kPrecisions, precision), least)};
}

}  // namespace

HardwareChoice choose_hardware(const Job& job, const Target& target, const Control& control,
                               WithoutCuda without_cuda) {
  const std::optional<BackendKind> backend =
      named_or_required(kBackends, job.backend, target, &BatchedCalls::backend);
  std::optional<Precision> precision =
      named_or_required(kPrecisions, job.precision, target, &BatchedCalls::precision);
  if (!precision && has_ode_beyond_float(target)) {
    precision = Precision::kDouble;
  }
  if (job.lanes && !std::has_single_bit(static_cast<unsigned>(*job.lanes))) {
    throw InputError(
        fmt::format("Job::lanes must be a power of two, from 1 to 1024, not {}", *job.lanes));
  }
  const bool has_gpu_options = job.device || job.lanes;
  if (backend == BackendKind::kCpu && has_gpu_options) {
    throw InputError(fmt::format(R"({} is for a GPU, and does not apply to Job::backend = "cpu")",
                                 job.device ? "Job::device" : "Job::lanes"));
  }

  // Processes on one machine share out its GPUs and its cores.
  const Neighbourhood neighbours = find_neighbours(control.processes);
  Hardware hardware = {
      .precision = precision.value_or(Precision::kFloat),
      .threads = job.threads ? static_cast<int>(*job.threads) : default_threads(neighbours.sharers),
      .lanes_per_chain = static_cast<int>(job.lanes.value_or(0)),
      .stream = control.stream,
      .processes_on_machine = neighbours.sharers.of_machine,
      .may_move_to_double = !precision};
  std::vector<std::string> notes = notes_on_precision(target, hardware.precision);
  if (backend == BackendKind::kCpu) {
    return {hardware, notes};
  }
  hardware.device = choose_device(job, neighbours);

  // Whoever names a device wants to hear why it does not work, which its back end will say.
  const bool insists_on_cuda =
      backend && (without_cuda == WithoutCuda::kRefuse || target.density.batched);
  const std::optional<std::string> obstacle =
      insists_on_cuda || has_gpu_options ? std::nullopt
                                         : first_cuda_obstacle(hardware.device, control.processes);
  if (!obstacle) {
    hardware.kind = BackendKind::kCuda;
    return {hardware, notes};
  }
  if (backend || any_process_seems_to_have_gpu(control.processes)) {
    notes.push_back("the run is on the CPU, since CUDA cannot be used: " + *obstacle);
  }
  return {hardware, notes};
}

void fit_tiles_to_chains(const Job& job, const Target& target, int chains, Hardware& hardware) {
  constexpr int kFloatsOfAvx2 = 8;
  if (hardware.kind == BackendKind::kCpu && is_of_a_field(job, target) && chains <= kFloatsOfAvx2 &&
      runs_here(InstructionSet::kAvx512) && environment("MCHMC_ISA").empty()) {
    hardware.instruction_set = InstructionSet::kAvx2;
  }
}

}  // namespace mchmc::detail
