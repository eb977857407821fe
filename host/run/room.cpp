#include "host/run/room.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/backend/memory.hpp"
#include "host/backend/state_memory.hpp"
#include "host/job/memory_of_chains.hpp"
#include "host/run/draws.hpp"
#include "host/run/generated_summary.hpp"
#include "host/tuning/rules/preconditioning.hpp"

namespace mchmc::detail {
namespace {

// As text a float takes some 13 bytes and a double 25, and a row begins with two counters, in the
// file of the values and in that of the statistics.
constexpr double kCsvBytesPerByte = 3.25;
constexpr double kCsvBytesPerRow = 2 * 16;
/// Of doubles, d by d, at the peak of a fit: covariances, their factors, and work space.
constexpr double kDenseMatrices = 10;
/// Of the points that a fit reads: their positions and gradients, and its copies of those.
constexpr double kCopiesOfPoints = 7;
/// Draws without a folder are held twice more, as doubles.
constexpr double kDrawCopies = 3;
/// A checkpoint is written in pieces, which take at most about this much.
constexpr double kCheckpointBufferBytes = 16 << 20;

constexpr const char* kFewerDraws =
    "ask for fewer --draws (Job::draws) or Job::chains, or Job::keep fewer parameters";

double state_bytes(const Plan& plan) {
  return 1.0 * plan.sampler.chains *
         layout_for(plan.sampled_target(), plan.ensemble_options()).row_count *
         static_cast<double>(bytes_of(plan.hardware.precision));
}

/// Of the survey's points, in memory or at most in a checkpoint.
double survey_bytes(const Plan& plan) {
  return plan.definition().generated.count() > 0 ? Survey(plan).bytes() : 0;
}

double generated_summary_bytes(const Plan& plan) {
  return plan.definition().generated.count() > 0 ? bytes_to_summarise(plan) : 0;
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
  require_room(plan, 0, plan.output.draws.value_or(0));
}

void require_main_memory(const Plan& plan) {
  const EnsembleOptions options = plan.ensemble_options();
  auto [uses, limit] = memory_of_chains(plan.sampled_target(), options);
  const std::optional<PreconditionerKind> kind = plan.sampler.tuning.preconditioner;
  const int dimension = layout_for(plan.sampled_target(), options).dimension;
  const double columns = kCopiesOfPoints * point_needs(kind, dimension, options.chains).useful +
                         (kind == PreconditionerKind::kDense ? kDenseMatrices * dimension : 0);
  if (plan.sampler.tuning.steps != 0) {
    uses.push_back(
        {kind == PreconditionerKind::kDense ? "the dense preconditioner" : "the preconditioner",
         columns * dimension * sizeof(double), R"(use Job::preconditioner = "diagonal")"});
  }
  if (plan.definition().generated.count() > 0) {
    // A checkpoint takes a copy of the survey as it is written.
    const double survey = (plan.output.folder ? 2 : 1) * survey_bytes(plan);
    uses.push_back({"the generated values",
                    survey + Generator(plan).bytes() + generated_summary_bytes(plan),
                    "generate fewer values"});
  }
  if (plan.output.folder) {
    uses.push_back(
        {"writing checkpoints", std::min(kCheckpointBufferBytes, state_bytes(plan)), ""});
  } else if (plan.output.draws) {
    const auto draw_size = static_cast<double>(Draws(plan).draw_size());
    uses.push_back({"the draws", kDrawCopies * static_cast<double>(*plan.output.draws) * draw_size,
                    fmt::format("stream them to a folder with Job::out, {}", kFewerDraws)});
  }
  require_memory(std::move(uses), limit);
}

void require_room(const Plan& plan, std::int64_t draws_taken, std::int64_t draws_to_come) {
  const OutputSettings& output = plan.output;
  if (!output.folder) {
    return;
  }
  const Draws draws(plan);
  const auto draw_size = static_cast<double>(draws.draw_size());
  const double stream = static_cast<double>(draws_to_come) * draw_size;
  const char* remedy = output.draws ? kFewerDraws : kFewerChains;

  // A checkpoint is written beside the last, and the draws beside their stream.
  const double written_draw = output.draws_format == DrawsFormat::kCsv
                                  ? kCsvBytesPerByte * draw_size + kCsvBytesPerRow * draws.chains()
                                  : draw_size;
  const double needed = 2 * (state_bytes(plan) + survey_bytes(plan)) +
                        generated_summary_bytes(plan) + stream +
                        static_cast<double>(draws_taken + draws_to_come) * written_draw;
  if (const double free = free_disk_bytes(*output.folder); needed > free) {
    throw InputError(fmt::format("{} would take {} of disk, and {} are free: {}",
                                 output.draws ? "the draws and checkpoints" : "the checkpoints",
                                 in_gigabytes(needed), in_gigabytes(free),
                                 draws_taken > 0 ? "add fewer Job::steps" : remedy));
  }
}

}  // namespace mchmc::detail
