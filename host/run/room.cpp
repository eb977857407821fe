#include "host/run/room.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/backend/sharded.hpp"
#include "host/backend/state_memory.hpp"
#include "host/run/draws.hpp"

namespace mchmc::detail {
namespace {

// As text a float takes some 13 bytes and a double 25, and a row begins with two counters.
constexpr double kCsvBytesPerByte = 3.25;
constexpr double kCsvBytesPerRow = 16;
/// Beside the back end's: their total, and its forms in a checkpoint or in the summary.
constexpr int kHistogramCopies = 3;
/// Of doubles, d by d, at the peak of a fit: covariances, their sums' factors, and work space.
constexpr double kDenseMatrices = 14;
/// Draws without a folder are held twice more, as doubles.
constexpr double kDrawCopies = 3;
/// A checkpoint is written in pieces, which take at most about this much.
constexpr double kCheckpointBufferBytes = 16 << 20;

constexpr const char* kFewerDraws = "ask for fewer --draws or --chains, or --keep fewer parameters";

double state_bytes(const Plan& plan) {
  return 1.0 * plan.ensemble.chains * layout_for(plan.target, plan.ensemble).row_count *
         static_cast<double>(bytes_of(plan.ensemble.hardware.precision));
}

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
  require_main_memory(plan);
  require_room(plan, 0, plan.job.draws.value_or(0));
}

void require_main_memory(const Plan& plan) {
  const EnsembleOptions& options = plan.ensemble;
  const BackendSetup whole = {
      plan.target.definition, plan.target.density, layout_for(plan.target, options),
      options.chains,         options.seed,        options.hardware,
      options.group};
  const BackendSetup setup = options.group == nullptr ? whole : own_share(whole);
  const bool is_on_cpu = options.hardware.kind == BackendKind::kCpu;
  std::vector<MemoryUse> uses = is_on_cpu
                                    ? cpu_memory(setup, kHistogramCopies)
                                    : std::vector{histogram_memory(setup.layout, kHistogramCopies)};
  if (plan.tuning.preconditioner == PreconditionerKind::kDense) {
    uses.push_back({"the dense preconditioner",
                    kDenseMatrices * square<double>(setup.layout.dimension) * sizeof(double),
                    "use --preconditioner diagonal"});
  }
  if (plan.job.out) {
    uses.push_back(
        {"writing checkpoints", std::min(kCheckpointBufferBytes, state_bytes(plan)), ""});
  } else if (plan.job.draws) {
    const auto draw_size = static_cast<double>(Draws(plan).draw_size());
    uses.push_back({"the draws", kDrawCopies * static_cast<double>(*plan.job.draws) * draw_size,
                    fmt::format("stream them to a folder with --out, {}", kFewerDraws)});
  }
  require_memory(std::move(uses), host_memory(options.hardware.processes_on_machine,
                                              is_on_cpu ? cpu_threads(setup) : 1));
}

void require_room(const Plan& plan, std::int64_t draws_taken, std::int64_t draws_to_come) {
  const Job& job = plan.job;
  if (!job.out) {
    return;
  }
  const Draws draws(plan);
  const auto draw_size = static_cast<double>(draws.draw_size());
  const double stream = static_cast<double>(draws_to_come) * draw_size;
  const char* remedy = job.draws ? kFewerDraws : "use fewer --chains";

  // A checkpoint is written beside the last, and the draws beside their stream.
  const double written_draw = job.draws_format == "csv"
                                  ? kCsvBytesPerByte * draw_size + kCsvBytesPerRow * draws.chains()
                                  : draw_size;
  const double needed = 2 * state_bytes(plan) + stream +
                        static_cast<double>(draws_taken + draws_to_come) * written_draw;
  if (const double free = free_disk_bytes(*job.out); needed > free) {
    throw InputError(fmt::format("{} would take {:.3g} GB of disk, and {:.3g} GB are free: {}",
                                 job.draws ? "the draws and checkpoints" : "the checkpoints",
                                 needed / 1e9, free / 1e9,
                                 draws_taken > 0 ? "add fewer --steps" : remedy));
  }
}

}  // namespace mchmc::detail
