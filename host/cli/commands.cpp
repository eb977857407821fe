#include "commands.hpp"

#include <fmt/format.h>

#include <array>
#include <csignal>
#include <set>

#include "mchmc/mchmc.hpp"
#include "progress_line.hpp"

namespace mchmc::cli {
namespace {

/// Returns work(control), with the progress line on screen meanwhile.
template <class Work>
auto with_progress(const Arguments& arguments, Work work) {
  ProgressLine line;
  const ProgressListener listener = [&](const Progress& progress) { line.show(progress); };
  return work(Control{.on_progress = arguments.quiet ? ProgressListener() : listener});
}

/// A note that came before the run comes again in its summary, and is shown once.
void print_note(const std::string& note) {
  static std::set<std::string> shown;
  if (shown.insert(note).second) {
    fmt::print(stderr, "note: {}\n", note);
  }
}

void print(const Summary& summary, const Arguments& arguments) {
  fmt::print("{}", arguments.json ? to_json(summary) : to_table(summary));
  std::fflush(stdout);
  for (const Warning& warning : summary.warnings) {
    fmt::print(stderr, "warning [{}]: {}\n", warning.code, warning.message);
  }
  for (const std::string& note : summary.notes) {
    print_note(note);
  }
  if (!summary.picture_failure.empty()) {
    fmt::print(stderr, "note: there is no picture of the run: {}\n", summary.picture_failure);
  }
}

std::atomic<bool> is_stop_asked = false;

/// A second Ctrl-C ends the program at once. Schedulers repeat SIGTERM, so that one stays caught.
void stop_cleanly_on_signals() {
  struct sigaction action = {};
  action.sa_handler = [](int /*signal*/) { is_stop_asked = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  action.sa_flags |= static_cast<int>(SA_RESETHAND);
  sigaction(SIGINT, &action, nullptr);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a write past the limit fails, and names its file
}

Summary run_or_resume(const Arguments& arguments, const Control& control) {
  if (arguments.command == Command::kResume) {
    return resume(arguments.subject, arguments.job, {}, control);
  }
  const Job job = job_from(arguments.subject, arguments.job);
  if (job.draws && !job.out) {
    validate(job);
    throw InputError("--draws needs a folder to keep them in: add --out DIR");
  }
  return sample(job, {}, control);
}

ExitStatus run_job(Arguments arguments, ProcessGroup* processes) {
  const bool prints = processes == nullptr || processes->rank() == 0;
  arguments.quiet = arguments.quiet || !prints;
  stop_cleanly_on_signals();
  try {
    const Summary summary = with_progress(arguments, [&](Control control) {
      control.cancel = &is_stop_asked;
      control.processes = processes;
      control.on_note = prints ? print_note : nullptr;
      return run_or_resume(arguments, control);
    });
    if (prints) {
      print(summary, arguments);
    }
    return arguments.strict && !summary.warnings.empty() ? kWarned : kDone;
  } catch (const Stopped& stop) {
    if (prints && stop.summary) {
      print(*stop.summary, arguments);
    }
    if (prints) {
      fmt::print(stderr, "{}\n", stop.what());
    }
    return kStopped;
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
    return run_study(arguments.subject, arguments.job, arguments.study, control);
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

ExitStatus execute(const Arguments& arguments, ProcessGroup* processes) {
  const bool samples = arguments.command == Command::kRun || arguments.command == Command::kResume;
  if (!samples && processes != nullptr && processes->size() > 1) {
    throw InputError("only `run` and `resume` can be shared among processes; leave out mpirun");
  }
  switch (arguments.command) {
    case Command::kRun:
    case Command::kResume:
      return run_job(arguments, processes);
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
