#include "mchmc/host/run/room.hpp"

#include <fmt/format.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/backend/memory.hpp"
#include "mchmc/host/run/draws.hpp"

namespace mchmc::detail {
namespace {

// As text a float takes some 13 bytes and a double 25, and a row begins with two counters.
constexpr double kCsvBytesPerByte = 3.25;
constexpr double kCsvBytesPerRow = 16;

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
  require_room(plan, 0, plan.job.draws.value_or(0));
}

void require_room(const Plan& plan, std::int64_t draws_taken, std::int64_t draws_to_come) {
  const Job& job = plan.job;
  const Draws draws(plan);
  const auto draw_size = static_cast<double>(draws.draw_size());
  const double stream = static_cast<double>(draws_to_come) * draw_size;
  const char* remedy = job.draws ? "ask for fewer --draws or --chains, or --keep fewer parameters"
                                 : "use fewer --chains";
  if (!job.out) {
    // They are held twice more, as doubles.
    const double memory = host_memory_bytes() / plan.ensemble.hardware.processes_on_machine;
    require_memory("the draws", 3 * stream, memory, remedy);
    return;
  }

  // A checkpoint is written beside the last, and the draws beside their stream.
  const double state = 1.0 * plan.ensemble.chains *
                       layout_for(plan.target, plan.ensemble).row_count *
                       static_cast<double>(draws.number_size());
  const double written_draw = job.draws_format == "csv"
                                  ? kCsvBytesPerByte * draw_size + kCsvBytesPerRow * draws.chains()
                                  : draw_size;
  const double needed =
      2 * state + stream + static_cast<double>(draws_taken + draws_to_come) * written_draw;
  if (const double free = free_disk_bytes(*job.out); needed > free) {
    throw InputError(fmt::format("{} would take {:.3g} GB of disk, and {:.3g} GB are free: {}",
                                 job.draws ? "the draws and checkpoints" : "the checkpoints",
                                 needed / 1e9, free / 1e9,
                                 draws_taken > 0 ? "add fewer --steps" : remedy));
  }
}

}  // namespace mchmc::detail
