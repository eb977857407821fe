#include "host/backend/memory.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include <mchmc/errors.hpp>
#include "host/backend/control_groups.hpp"
#include "host/backend/environment.hpp"

namespace mchmc::detail {
namespace {

constexpr double kKibibyte = 1 << 10;
constexpr double kMebibyte = 1 << 20;
constexpr double kGigabyte = 1e9;
/// A smaller share of the memory is not worth naming.
constexpr double kLeastNamedShare = 0.05;

double physical_bytes() {
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

/// Slurm's limit for the job's tasks on this node. Not every cluster enforces it by a control
/// group.
double slurm_bytes(int processes) {
  if (const auto per_node = positive_in_environment("SLURM_MEM_PER_NODE")) {
    return *per_node * kMebibyte;
  }
  if (const auto per_cpu = positive_in_environment("SLURM_MEM_PER_CPU")) {
    const double of_tasks = processes * positive_in_environment("SLURM_CPUS_PER_TASK").value_or(1);
    return *per_cpu * positive_in_environment("SLURM_CPUS_ON_NODE").value_or(of_tasks) * kMebibyte;
  }
  return positive_in_environment("SLURM_MEM_PER_GPU").value_or(HUGE_VAL) *
         positive_in_environment("SLURM_GPUS_ON_NODE").value_or(HUGE_VAL) * kMebibyte;
}

double ulimit_bytes(decltype(RLIMIT_AS) resource) {
  rlimit limit = {};
  const bool is_limited = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  return is_limited ? static_cast<double>(limit.rlim_cur) : HUGE_VAL;
}

std::string status_of_process(const std::filesystem::path& root) {
  std::ostringstream text;
  text << std::ifstream(root / "proc/self/status").rdbuf();
  return text.str();
}

/// The number after a key such as "VmSize:", or 0.
double figure_in(const std::string& status, std::string_view key) {
  const std::size_t place = status.find(key);
  return place == std::string::npos ? 0 : std::strtod(&status[place + key.size()], nullptr);
}

double thread_stack_bytes() {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  std::size_t size = 0;
  pthread_attr_getstacksize(&attributes, &size);
  pthread_attr_destroy(&attributes);
  return static_cast<double>(size);
}

}  // namespace

std::string in_gigabytes(double bytes) {
  constexpr double kLeastWhole = 100;
  const double gigabytes = bytes / kGigabyte;
  return gigabytes < kLeastWhole ? fmt::format("{:.3g} GB", gigabytes)
                                 : fmt::format("{:.0f} GB", gigabytes);
}

MemoryLimit host_memory(int processes, int threads, const std::filesystem::path& root) {
  MemoryLimit tightest = {HUGE_VAL, ""};
  const auto consider = [&](const char* name, double bytes, int sharers, double held,
                            const char* remedy) {
    const double free = std::max(0.0, bytes / sharers - held);
    if (free < tightest.free_bytes) {
      const std::string sharing = sharers > 1 ? fmt::format(" for {} processes", sharers) : "";
      tightest = {free, fmt::format("{} of {}{}", name, in_gigabytes(bytes), sharing), remedy};
    }
  };
  const std::string status = status_of_process(root);
  const double resident = figure_in(status, "RssAnon:") * kKibibyte;
  consider("the machine's memory", physical_bytes(), processes, resident, "");
  consider("Slurm's limit", slurm_bytes(processes), processes, resident,
           "ask Slurm for more with --mem");
  consider("the control group's limit", control_group_bytes(root), processes, resident,
           "give the job or the container more memory");

  // These two count what is reserved, such as the stacks of threads that are yet to start.
  const double stacks =
      std::max(0.0, threads - figure_in(status, "Threads:")) * thread_stack_bytes();
  const auto consider_ulimit = [&](const char* name, double bytes, std::string_view held_key) {
    consider(name, bytes, 1, figure_in(status, held_key) * kKibibyte + stacks,
             stacks > kLeastNamedShare * bytes
                 ? "raise the ulimit, or reserve less for stacks with fewer Job::threads"
                 : "raise the ulimit");
  };
  consider_ulimit("the `ulimit -v`", ulimit_bytes(RLIMIT_AS), "VmSize:");
  consider_ulimit("the `ulimit -d`", ulimit_bytes(RLIMIT_DATA), "VmData:");
  return tightest;
}

void require_memory(std::vector<MemoryUse> uses, const MemoryLimit& limit) {
  double needed = 0;
  for (const MemoryUse& use : uses) {
    needed += use.bytes;
  }
  if (needed <= limit.free_bytes) {
    return;
  }
  std::stable_sort(uses.begin(), uses.end(),
                   [](const MemoryUse& a, const MemoryUse& b) { return a.bytes > b.bytes; });
  std::vector<std::string> parts;
  std::vector<std::string> remedies;
  const auto advise = [&](const std::string& remedy) {
    if (!remedy.empty() && std::count(remedies.begin(), remedies.end(), remedy) == 0) {
      remedies.push_back(remedy);
    }
  };
  for (const MemoryUse& use : uses) {
    if (use.bytes < kLeastNamedShare * needed) {
      break;
    }
    // Beside the largest, a use is worth shrinking only if that could be enough.
    if (parts.empty() || use.bytes > needed - limit.free_bytes) {
      advise(use.remedy);
    }
    parts.push_back(fmt::format("{} for {}", in_gigabytes(use.bytes), use.what));
  }
  advise(limit.remedy);
  if (remedies.empty()) {
    advise("use a machine with more memory");
  }
  throw InputError(fmt::format("the run would take {} of memory ({}), and {} leaves {}: {}",
                               in_gigabytes(needed), fmt::join(parts, ", "), limit.name,
                               in_gigabytes(limit.free_bytes), fmt::join(remedies, "; or ")));
}

}  // namespace mchmc::detail
