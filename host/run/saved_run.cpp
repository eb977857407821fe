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
#include "host/job/job_file.hpp"
#include "host/job/job_record.hpp"
#include "host/job/options.hpp"
#include "host/run/room.hpp"

namespace mchmc::detail {
namespace {

std::string text_of(const Job& job) {
  return to_job_file(job, OutputOptions::kIncluded)
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Job saved_job(const CheckpointReader& checkpoint) {
  return job_of_object(nlohmann::ordered_json::parse(checkpoint.text("job"), nullptr, false), {});
}

/// The job that a resumed run is planned from. Options of a GPU move a run there from the CPU, and
/// are dropped where there is none.
Job resumed_job(Job job, const Job& changes) {
  // A run that was centred says so.
  job.centring = job.centring.value_or("off");
  if (job.backend == "cpu" && (changes.device || changes.lanes)) {
    job.backend.reset();
  }
  if (job.lanes && (changes.backend == "cpu" || cuda_module().device_count() == 0)) {
    job.lanes.reset();
  }
  return overridden(job, changes);
}

bool flag_in(CheckpointReader& checkpoint, std::string_view name) {
  bool flag = false;
  checkpoint(name, flag);
  return flag;
}

Plan resumed_plan(CheckpointReader& checkpoint, const Job& changes, const LogDensity& density,
                  const Control& control) {
  const Job job = resumed_job(saved_job(checkpoint), changes);
  const bool has_moved_to_double = flag_in(checkpoint, "has_moved_to_double");
  const bool may_yet_move =
      job.precision == "auto" && !has_moved_to_double && !flag_in(checkpoint, "is_sampling");
  std::error_code ignored;
  const bool are_starts_gone =
      job.init && !changes.init && !std::filesystem::exists(*job.init, ignored);
  // A run may go on where there is no GPU, unless the changes insist on one. The starts are of use
  // only to a warm-up that moves to double and finds no chain finite, and random ones can serve it.
  const Plan plan = make_plan(
      job, density, control,
      {.without_cuda = changes.backend ? WithoutCuda::kRefuse : WithoutCuda::kUseCpu,
       .without_compiler = changes.engine ? WithoutCompiler::kRefuse : WithoutCompiler::kInterpret,
       .reads_starts = may_yet_move && !are_starts_gone,
       .first_watch = checkpoint.has_records("first_watch")
                          ? std::optional<std::string>(checkpoint.text("first_watch"))
                          : std::nullopt});
  return has_moved_to_double ? in_double(plan) : plan;
}

bool watches_other_values(const CheckpointReader& checkpoint, const Plan& plan) {
  return choose_watched(saved_job(checkpoint), plan.definition()).reported !=
         plan.watched().reported;
}

}  // namespace

std::string read_checkpoint(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  require_memory({{"reading the checkpoint", error ? 0 : static_cast<double>(size), ""}},
                 host_memory());
  return read_whole(path);
}

void require_same_run_in_all_processes(const Plan& plan) {
  if (plan.processes == nullptr) {
    return;
  }
  const Identity identity = Identity::of(plan);
  Job job = job_to_resume(plan);
  job.target = "";  // a machine may have its files elsewhere
  job.data = job.truth = job.init = "/";
  job.more_data.clear();
  const std::uint64_t own = checksum(text_of(job) + identity.parameters + identity.program);
  for (const std::uint64_t other : gather(plan.processes, std::vector{own})) {
    if (other != own) {
      throw InputError("the processes of one run need the same options, model and data");
    }
  }
}

void save_run(const std::filesystem::path& path, Run& run, const Identity& identity) {
  const bool writes = is_leader(run.plan().processes);
  CheckpointWriter checkpoint(writes ? std::optional(path) : std::nullopt);
  checkpoint.put_text("version", version());
  checkpoint.put_text("job", text_of(job_to_resume(run.plan())));
  checkpoint.put_text("data_file", identity.data_file);
  checkpoint.put_text("model_file", identity.model_file);
  checkpoint.put_text("parameters", identity.parameters);
  checkpoint.put_text("program", identity.program);
  if (run.plan().asked->watch) {
    checkpoint.put_text("first_watch", run.plan().inputs->first_watch);
  }
  run.archive(checkpoint);
  checkpoint.commit();
}

std::unique_ptr<Run> load_run(const std::filesystem::path& path, const Job& changes,
                              const LogDensity& density, const Control& control) {
  std::string bytes = read_checkpoint(path);
  return in_file(path, [&] {
    CheckpointReader checkpoint(std::move(bytes));
    const Plan plan = resumed_plan(checkpoint, changes, density, control);
    require_same_target(checkpoint, plan);
    require_main_memory(plan);
    if (watches_other_values(checkpoint, plan)) {
      checkpoint.drop_private_records();  // A stage of warm-up then begins again.
    }
    auto run = std::make_unique<Run>(plan);
    run->archive(checkpoint);
    if (!checkpoint.is_of_this_version()) {
      run->adopt_constant_of_density();
    }
    return run;
  });
}

}  // namespace mchmc::detail
