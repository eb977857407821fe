#include "mchmc/host/cli/commands.hpp"

#include <fmt/core.h>

#include "mchmc/cuda/core/errors.hpp"
#include "mchmc/host/catalogue/catalogue.hpp"
#include "mchmc/host/cli/progress_line.hpp"
#include "mchmc/host/files/output.hpp"
#include "mchmc/host/job/job_file.hpp"
#include "mchmc/host/job/names.hpp"
#include "mchmc/host/job/options.hpp"
#include "mchmc/host/report/run_folder.hpp"
#include "mchmc/host/report/summary_text.hpp"
#include "mchmc/host/studies/study.hpp"

namespace mchmc::cli {
namespace {

using namespace detail;

/// Returns work(listener), with the progress line on screen meanwhile.
template <class Work>
auto with_progress(const Arguments& arguments, Work work) {
  ProgressLine line;
  const ProgressListener listener = [&](const Progress& progress) { line.show(progress); };
  return work(arguments.quiet ? ProgressListener() : listener);
}

Job job_of(const Arguments& arguments) {
  const std::filesystem::path extension = std::filesystem::path(arguments.subject).extension();
  const bool is_job_file = extension == ".json" || extension == ".JSON";
  Job job = is_job_file ? read_job_file(arguments.subject) : Job{arguments.subject};
  if (arguments.job.accuracy) {
    job.steps.reset();  // the file's steps would overrule the flag
  }
  return overridden(job, arguments.job);
}

ExitStatus run_job(const Arguments& arguments) {
  const Plan plan = make_plan(job_of(arguments));
  const Job& job = plan.job;
  check_draws(plan);
  if (job.out) {
    claim_run_folder(*job.out, job.force.value_or(false));
  } else if (job.draws) {
    throw InputError("--draws needs a folder to keep them in: add --out DIR");
  }

  const Outcome outcome = with_progress(
      arguments, [&](const ProgressListener& listener) { return run(plan, listener); });
  const Summary& summary = outcome.summary;
  // Whichever of stdout and the folder fails, the other still has the result.
  std::exception_ptr failure_to_save;
  try {
    if (job.out) {
      if (const std::optional<std::string> no_picture = write_run_folder(*job.out, outcome)) {
        fmt::print(stderr, "note: there is no picture of the run: {}\n", *no_picture);
      }
    }
  } catch (const std::exception&) {
    failure_to_save = std::current_exception();
  }
  fmt::print("{}", arguments.json ? to_json(summary) : to_table(summary));
  std::fflush(stdout);
  for (const Warning& warning : summary.warnings) {
    fmt::print(stderr, "warning [{}]: {}\n", warning.code, warning.message);
  }
  if (failure_to_save) {
    std::rethrow_exception(failure_to_save);
  }
  return arguments.strict && !summary.warnings.empty() ? kWarned : kDone;
}

ExitStatus run_study(const Arguments& arguments) {
  const Study& study = row_named(studies(), arguments.subject);
  const std::filesystem::path& folder = *arguments.job.out;
  prepare_folder(folder);
  const StudyResult result = with_progress(arguments, [&](const ProgressListener& listener) {
    return study.run({arguments.job, arguments.quick, listener});
  });
  const std::optional<std::string> no_pictures = write_study(folder, study, result);
  fmt::print("{}", arguments.json ? result.json : result.text);
  std::fflush(stdout);
  if (no_pictures) {
    throw RunError("the data is written, but " + *no_pictures);
  }
  if (!arguments.quiet) {
    fmt::print(stderr, "the picture is {}.png\n", (folder / study.name).string());
  }
  return kDone;
}

ExitStatus list_targets() {
  fmt::print("{:<23}{:<15}{}\n", "name", "dimension", "density");
  for (const CatalogueEntry& entry : catalogue()) {
    const TargetInfo& info = entry.info;
    std::string size = fmt::format("{} or --dim", info.default_dimension);
    if (info.data == DataKind::kTable) {
      size = "from --data";
    } else if (info.default_dimension == 0) {
      size = std::to_string(entry.define({}).dimension);
    }
    fmt::print("{:<23}{:<15}{}\n", info.name, size, info.summary);
  }
  return kDone;
}

}  // namespace

ExitStatus execute(const Arguments& arguments) {
  switch (arguments.command) {
    case Command::kRun:
      return run_job(arguments);
    case Command::kStudy:
      return run_study(arguments);
    case Command::kTargets:
      break;
  }
  return list_targets();
}

}  // namespace mchmc::cli
