#include <mchmc/sample.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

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
    const OutputSettings& output = run.plan().output;
    const Identity identity = output.folder ? Identity::of(run.plan()) : Identity();
    const auto save = [&] {
      if (output.folder) {
        save_run(*output.folder / kCheckpointFile, run, identity);
      }
      since_saving_ = {};
    };

    if (control_.on_note) {
      std::ranges::for_each(run.plan().remarks.notes, control_.on_note);
    }
    save();
    Due due = Due::kNothing;
    while (due != Due::kStop && run.proceed()) {
      if (control_.on_progress && run.progress().steps > 0) {
        control_.on_progress(run.progress());
      }
      due = run.is_finished() ? Due::kNothing : what_is_due(output, began);
      if (run.take_need_of_saving() || due == Due::kCheckpoint) {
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
      std::string cause = output.folder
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
  Due what_is_due(const OutputSettings& output, const Stopwatch& began) const {
    Due own = Due::kNothing;
    if ((control_.cancel != nullptr && *control_.cancel) || began.seconds() >= output.max_seconds) {
      own = Due::kStop;
    } else if (since_saving_.seconds() >= output.checkpoint_seconds) {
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
    summary.warnings.insert(summary.warnings.end(), control_.extra_warnings.begin(),
                            control_.extra_warnings.end());
    const OutputSettings& output = run.plan().output;
    if (!output.folder && output.draws) {
      copy_draws(run.draws(), summary);
    }
    try {
      if (folder_) {
        summary.picture_failure =
            folder_->write(*outcome, run.draws(), output.draws_format).value_or("");
      }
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
  const Plan plan = make_plan(job, density, control);
  require_same_run_in_all_processes(plan);
  require_room(plan);
  Supervisor supervisor(plan.output.folder, control);
  RunFolder* folder = supervisor.folder();
  if (folder != nullptr && !plan.output.replaces_run) {
    folder->require_no_run();
  }
  Run run(plan);
  run.proceed();  // so that a job that cannot start removes nothing
  if (folder != nullptr) {
    folder->remove_run();
  }
  return supervisor.finish(run, began);
}

Summary resume(const std::filesystem::path& folder, const Job& changes, const LogDensity& density,
               const Control& control) {
  const Stopwatch began;
  std::vector<std::string> keys = resume_options();
  std::ranges::copy(keys_in_memory(), std::back_inserter(keys));
  require_only(changes, keys, "resume");
  check_ranges(changes);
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
