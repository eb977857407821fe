#include "host/run/saved_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <mchmc/version.hpp>
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/group.hpp"
#include "host/backend/memory.hpp"
#include "host/checkpoint/checkpoint_file.hpp"
#include "host/files/bytes.hpp"
#include "host/files/in_file.hpp"
#include "host/files/open_file.hpp"
#include "host/job/choose_hardware.hpp"
#include "host/job/job_file.hpp"
#include "host/job/options.hpp"
#include "host/run/room.hpp"

namespace mchmc::detail {
namespace {

/// Without what holds for one process only.
Job lasting_job(const Plan& plan) {
  Job job = plan.job;
  job.out.reset();
  job.force.reset();
  job.max_seconds.reset();
  job.device.reset();
  job.threads.reset();
  job.backend = plan.asked_backend;
  if (plan.tuning.yields_to_rounding) {
    job.precision = "auto";
  }
  return job;
}

std::string text_of(const Job& job) {
  return to_job_file(job, OutputOptions::kIncluded)
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Job saved_job(const CheckpointReader& checkpoint) {
  return job_of_object(nlohmann::ordered_json::parse(checkpoint.text("job"), nullptr, false), {});
}

/// A run may go on where there is no GPU, unless the changes insist on one.
Job resumed_job(Job job, const Job& changes) {
  if (job.backend != "cpu" || changes.device || changes.lanes) {
    job.backend = "auto";
    if (changes.backend == "cpu" || cuda_module().device_count() == 0) {
      job.lanes.reset();
    }
  }
  return overridden(job, changes);
}

/// A run that asked for CUDA asks again next time, and says why if it has none now.
void keep_wish_for_cuda(Plan& plan) {
  plan.asked_backend = "cuda";
  const auto is_fallback = [](const std::string& note) {
    return note.starts_with(fallback_note(""));
  };
  if (plan.job.backend == "cuda" || std::ranges::any_of(plan.notes, is_fallback)) {
    return;
  }
  if (const auto obstacle = cuda_module().obstacle(plan.ensemble.hardware.device)) {
    plan.notes.push_back(fallback_note(*obstacle));
  }
}

std::string read_checkpoint(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  require_memory({{"reading the checkpoint", error ? 0 : static_cast<double>(size), ""}},
                 host_memory());
  return read_whole(path);
}

}  // namespace

void require_same_run_in_all_processes(const Plan& plan) {
  if (plan.ensemble.group == nullptr) {
    return;
  }
  const Identity identity = Identity::of(plan);
  Job job = lasting_job(plan);
  job.target = "";  // a machine may have its files elsewhere
  job.data = job.truth = job.init = "/";
  job.more_data.clear();
  const std::uint64_t own = checksum(text_of(job) + identity.parameters + identity.program);
  for (const std::uint64_t other : gather(plan.ensemble.group, std::vector{own})) {
    if (other != own) {
      throw InputError("the processes of one run need the same options, model and data");
    }
  }
}

void save_run(const std::filesystem::path& path, Run& run, const Identity& identity) {
  const bool writes = is_leader(run.plan().ensemble.group);
  CheckpointWriter checkpoint(writes ? std::optional(path) : std::nullopt);
  checkpoint.put_text("version", version());
  checkpoint.put_text("job", text_of(lasting_job(run.plan())));
  checkpoint.put_text("data_file", identity.data_file);
  checkpoint.put_text("model_file", identity.model_file);
  checkpoint.put_text("parameters", identity.parameters);
  checkpoint.put_text("program", identity.program);
  run.archive(checkpoint);
  checkpoint.commit();
}

std::unique_ptr<Run> load_run(const std::filesystem::path& path, const Job& changes,
                              const LogDensity& density, const Control& control) {
  std::string bytes = read_checkpoint(path);
  return in_file(path, [&] {
    CheckpointReader checkpoint(std::move(bytes));
    const Job saved = saved_job(checkpoint);
    Job job = resumed_job(saved, changes);
    // Only a warm-up that may yet move to double can have any use for the starts.
    bool is_sampling = false;
    checkpoint("is_sampling", is_sampling);
    const std::optional<std::filesystem::path> init = job.init;
    if (is_sampling || job.precision != "auto") {
      job.init.reset();
    }
    Plan plan = make_plan(job, density, control);
    plan.job.init = init;
    if (saved.backend == "cuda" && !changes.backend) {
      keep_wish_for_cuda(plan);
    }
    require_same_target(checkpoint, plan);
    require_main_memory(plan);
    auto run = std::make_unique<Run>(std::move(plan));
    run->archive(checkpoint);
    if (checkpoint.text("version") != version()) {
      run->adopt_constant_of_density();
    }
    return run;
  });
}

}  // namespace mchmc::detail
