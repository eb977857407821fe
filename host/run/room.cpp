#include "mchmc/host/run/room.hpp"

#include <fmt/core.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/backend/memory.hpp"
#include "mchmc/host/run/draws.hpp"

namespace mchmc::detail {
namespace {

/// Of the disk on which the folder is, or will be.
double free_disk_bytes(std::filesystem::path folder) {
  std::error_code error;
  folder = std::filesystem::absolute(folder);
  while (folder.has_relative_path() && !std::filesystem::exists(folder, error)) {
    folder = folder.parent_path();
  }
  // A file system that gives no size is tried.
  const std::filesystem::space_info space = std::filesystem::space(folder, error);
  return space.capacity == 0 ? HUGE_VAL : static_cast<double>(space.available);
}

}  // namespace

void require_room(const Plan& plan) {
  const Job& job = plan.job;
  if (job.draws && job.steps && *job.draws > *job.steps) {
    throw InputError(
        fmt::format("--draws {} needs at least as many --steps, not {}", *job.draws, *job.steps));
  }
  const double draws =
      static_cast<double>(job.draws.value_or(0)) * static_cast<double>(Draws(plan).draw_size());
  const char* remedy = job.draws ? "ask for fewer --draws or --chains, or --keep fewer parameters"
                                 : "use fewer --chains";
  if (!job.out) {
    require_memory("the draws", 3 * draws, host_memory_bytes(), remedy);  // and again as doubles
    return;
  }

  // A checkpoint is written beside the last, and the draws beside their stream.
  const double state =
      1.0 * plan.ensemble.chains * layout_for(plan.target, plan.ensemble).row_count;
  const double needed =
      2 * state * static_cast<double>(bytes_of(plan.ensemble.hardware.precision)) +
      (job.draws_format == "csv" ? 4 : 2) * draws;
  if (const double free = free_disk_bytes(*job.out); needed > free) {
    throw InputError(fmt::format("{} would take {:.3g} GB of disk, and {:.3g} GB are free: {}",
                                 job.draws ? "the draws and checkpoints" : "the checkpoints",
                                 needed / 1e9, free / 1e9, remedy));
  }
}

}  // namespace mchmc::detail
