#include "commands.hpp"

#include <fmt/core.h>

#include <array>

#include "mchmc/mchmc.hpp"
#include "progress_line.hpp"

namespace mchmc::cli {
namespace {

/// Returns work(control), with the progress line on screen meanwhile.
template <class Work>
auto with_progress(const Arguments& arguments, Work work) {
  ProgressLine line;
  const ProgressListener listener = [&](const Progress& progress) { line.show(progress); };
  return work(Control{arguments.quiet ? ProgressListener() : listener});
}

void print(const Summary& summary, const Arguments& arguments) {
  fmt::print("{}", arguments.json ? to_json(summary) : to_table(summary));
  std::fflush(stdout);
  for (const Warning& warning : summary.warnings) {
    fmt::print(stderr, "warning [{}]: {}\n", warning.code, warning.message);
  }
  if (!summary.picture_failure.empty()) {
    fmt::print(stderr, "note: there is no picture of the run: {}\n", summary.picture_failure);
  }
}

ExitStatus run_job(const Arguments& arguments) {
  const Job job = job_from(arguments.subject, arguments.job);
  if (job.draws && !job.out) {
    validate(job);
    throw InputError("--draws needs a folder to keep them in: add --out DIR");
  }
  try {
    const Summary summary =
        with_progress(arguments, [&](const Control& control) { return sample(job, {}, control); });
    print(summary, arguments);
    return arguments.strict && !summary.warnings.empty() ? kWarned : kDone;
  } catch (const SaveError& error) {
    print(error.summary, arguments);  // so that the result is not lost
    throw;
  }
}

ExitStatus run_checks(const Arguments& arguments) {
  constexpr std::array kVerdicts = {"passed", "FAILED", "skipped"};
  ExitStatus status = kDone;
  for (const CheckResult& result :
       check(arguments.subject.empty() ? arguments.job
                                       : job_from(arguments.subject, arguments.job))) {
    fmt::print("{:<12} {:<14} {:<8} {}\n", result.target, result.what,
               kVerdicts[static_cast<int>(result.verdict)], result.detail);
    status = result.verdict == CheckResult::Verdict::kFailed ? kRunFailed : status;
  }
  return status;
}

ExitStatus run_one_study(const Arguments& arguments) {
  const StudyReport report = with_progress(arguments, [&](const Control& control) {
    return run_study(arguments.subject, arguments.job, arguments.quick, control);
  });
  fmt::print("{}", arguments.json ? report.json : report.text);
  std::fflush(stdout);
  if (!report.picture_failure.empty()) {
    throw RunError("the data is written, but " + report.picture_failure);
  }
  if (!arguments.quiet) {
    fmt::print(stderr, "the picture is {}.png\n",
               (*arguments.job.out / arguments.subject).string());
  }
  return kDone;
}

ExitStatus print_targets() {
  fmt::print("{:<23}{:<15}{}\n", "name", "dimension", "density");
  for (const BuiltinInfo& target : list_targets()) {
    fmt::print("{:<23}{:<15}{}\n", target.name, target.dimension, target.summary);
  }
  return kDone;
}

}  // namespace

ExitStatus execute(const Arguments& arguments) {
  switch (arguments.command) {
    case Command::kRun:
      return run_job(arguments);
    case Command::kCheck:
      return run_checks(arguments);
    case Command::kStudy:
      return run_one_study(arguments);
    case Command::kTargets:
      break;
  }
  return print_targets();
}

}  // namespace mchmc::cli
