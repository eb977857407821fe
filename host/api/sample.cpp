#include <mchmc/sample.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/tools.hpp>
#include "host/backend/group.hpp"
#include "host/job/options.hpp"
#include "host/report/draws_files.hpp"
#include "host/report/run_folder.hpp"
#include "host/run/room.hpp"
#include "host/run/saved_run.hpp"
#include "host/run/stopwatch.hpp"

namespace mchmc {

using namespace detail;

namespace {

constexpr double kDefaultCheckpointSeconds = 60;

/// Takes a run to its end or to a stop, with the clock, the caller and the folder in view.
class Supervisor {
 public:
  /// Of several processes, only the first takes the folder.
  Supervisor(const std::optional<std::filesystem::path>& out, const Control& control)
      : control_(control) {
    if (out && is_leader(control.processes)) {
      folder_.emplace(*out);
    }
  }

  RunFolder* folder() { return folder_ ? &*folder_ : nullptr; }

  /// The clock of `max_seconds` has run since `began`.
  Summary finish(Run& run, const Stopwatch& began) {
    const Job& job = run.plan().job;
    const Identity identity = job.out ? Identity::of(run.plan()) : Identity();
    const auto save = [&] {
      if (job.out) {
        save_run(*job.out / kCheckpointFile, run, identity);
      }
      since_saving_ = {};
    };

    if (control_.on_note) {
      std::for_each(run.plan().notes.begin(), run.plan().notes.end(), control_.on_note);
    }
    save();
    Due due = Due::kNothing;
    while (due != Due::kStop && run.proceed()) {
      if (control_.on_progress && run.progress().steps > 0) {
        control_.on_progress(run.progress());
      }
      due = run.is_finished() ? Due::kNothing : what_is_due(job, began);
      if (due == Due::kCheckpoint) {
        save();
      }
    }

    std::optional<std::string> failure;
    try {
      save();
    } catch (const RunError& error) {
      // The other processes may be waiting within the save.
      if (due == Due::kStop || control_.processes != nullptr) {
        throw;
      }
      failure = error.what();
    }
    std::optional<Summary> summary = deliver(run, failure);
    if (due == Due::kStop) {
      std::string cause = job.out
                              ? "the run was stopped early, and can be resumed"
                              : "the run was stopped early, and has no folder to be resumed from";
      cause += summary ? "" : ": " + run.account_of_warm_up();
      throw Stopped(cause, std::move(summary));
    }
    return *std::move(summary);
  }

 private:
  enum class Due { kNothing, kCheckpoint, kStop };

  /// The same in every process, whichever of them was told or has the fastest clock.
  Due what_is_due(const Job& job, const Stopwatch& began) const {
    Due own = Due::kNothing;
    if ((control_.cancel != nullptr && *control_.cancel) ||
        began.seconds() >= job.max_seconds.value_or(HUGE_VAL)) {
      own = Due::kStop;
    } else if (since_saving_.seconds() >=
               job.checkpoint_seconds.value_or(kDefaultCheckpointSeconds)) {
      own = Due::kCheckpoint;
    }
    const std::vector<Due> all = gather(control_.processes, std::vector{own});
    return *std::max_element(all.begin(), all.end());
  }

  /// `failure` is that of the last checkpoint, if any. The summary is not lost for it.
  std::optional<Summary> deliver(Run& run, std::optional<std::string> failure) {
    std::optional<Outcome> outcome = run.conclude();
    if (!outcome) {
      return std::nullopt;
    }
    Summary& summary = outcome->summary;
    summary.warnings.insert(summary.warnings.end(), control_.warnings.begin(),
                            control_.warnings.end());
    if (!summary.job.out && summary.job.draws) {
      copy_draws(run.draws(), summary);
    }
    try {
      summary.picture_failure = folder_ ? folder_->write(*outcome, run.draws()).value_or("") : "";
    } catch (const std::exception& error) {
      failure = failure.value_or(error.what());
    }
    if (failure) {
      throw SaveError(*failure, std::move(summary));
    }
    return std::move(summary);
  }

  const Control& control_;
  std::optional<RunFolder> folder_;
  Stopwatch since_saving_;
};

}  // namespace

void validate(const Job& job, const LogDensity& density) {
  require_inputs_spared(job);
  require_room(make_plan(job, density));
}

Summary sample(const Job& job, const LogDensity& density, const Control& control) {
  const Stopwatch began;
  require_inputs_spared(job, control.other_inputs);
  Plan plan = make_plan(job, density, control);
  require_same_run_in_all_processes(plan);
  require_room(plan);
  Supervisor supervisor(job.out, control);
  RunFolder* folder = supervisor.folder();
  if (folder != nullptr && !job.force.value_or(false)) {
    folder->require_no_run();
  }
  Run run(std::move(plan));
  run.proceed();  // so that a job that cannot start removes nothing
  if (folder != nullptr) {
    folder->remove_run();
  }
  return supervisor.finish(run, began);
}

Summary resume(const std::filesystem::path& folder, const Job& changes, const LogDensity& density,
               const Control& control) {
  const Stopwatch began;
  require_only(changes, resume_options(), "resume");
  find_option("steps").check(changes, "--steps");
  std::error_code ignored;
  if (!std::filesystem::exists(folder / kCheckpointFile, ignored)) {
    throw InputError(fmt::format("{} holds no checkpoint to resume from", folder.string()));
  }
  Supervisor supervisor(folder, control);
  Job moved = changes;
  moved.steps.reset();
  moved.out = folder;
  require_inputs_spared(moved);
  const std::unique_ptr<Run> run = load_run(folder / kCheckpointFile, moved, density, control);
  run->extend(changes.steps.value_or(0));
  return supervisor.finish(*run, began);
}

}  // namespace mchmc
