#include "host/cli/commands.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <set>
#include <span>

#include <mchmc/mchmc.hpp>
#include "host/cli/launcher.hpp"
#include "host/cli/progress_line.hpp"
#include "host/cli/signals.hpp"
#include "host/cli/streams.hpp"

namespace mchmc::cli {
namespace {

/// A wheel cannot bring gnuplot, so there a study without its picture has not failed.
constexpr bool kDependsOnGnuplot = MCHMC_IN_WHEEL == 0;

/// Returns work(control), with the progress line on screen meanwhile.
template <class Work>
auto with_progress(const Arguments& arguments, Work work) {
  ProgressLine line;
  const ProgressListener listener = [&](const Progress& progress) { line.show(progress); };
  return work(Control{.on_progress = arguments.quiet ? ProgressListener() : listener});
}

/// What was said before the run comes again in its summary, and is shown once.
void print_once(const std::string& line) {
  static std::set<std::string> shown;
  if (shown.insert(line).second) {
    print_to(stderr, "{}\n", line);
  }
}

void print_note(const std::string& note) {
  print_once("note: " + note);
}

void print_warning(const Warning& warning) {
  print_once(fmt::format("warning [{}]: {}", warning.code, warning.message));
}

void print_remarks(const Summary& summary) {
  for (const Warning& warning : summary.warnings) {
    print_warning(warning);
  }
  for (const std::string& note : summary.notes) {
    print_note(note);
  }
}

ExitStatus status_of(const Summary& summary, const Arguments& arguments) {
  return arguments.strict && !summary.warnings.empty() ? kWarned : kDone;
}

void print(const Summary& summary, const Arguments& arguments) {
  // Whoever closes stdout and gives a folder has not lost the result.
  if (!summary.job.out || !is_stdout_closed()) {
    print_to(stdout, "{}", arguments.json ? to_json(summary) : to_table(summary));
  }
  print_remarks(summary);
  if (!summary.picture_failure.empty()) {
    print_to(stderr, "note: there is no picture of the run: {}\n", summary.picture_failure);
  }
}

Summary run_or_resume(const Arguments& arguments, Control control) {
  if (arguments.command == Command::kResume) {
    return resume(arguments.subject, arguments.job, {}, control);
  }
  const Job job = job_from(arguments.subject, arguments.job);
  if ((job.draws || job.total_draws) && !job.out) {
    validate(job);
    throw InputError(fmt::format("{} needs a folder to keep them in: add --out DIR",
                                 job.draws ? "--draws" : "--total-draws"));
  }
  if (job.target != arguments.subject) {
    control.other_inputs.emplace_back(arguments.subject);  // a job file
  }
  return sample(job, {}, control);
}

ExitStatus run_job(Arguments arguments, ProcessGroup* processes,
                   const std::optional<Warning>& of_launcher) {
  const bool prints = processes == nullptr || processes->rank() == 0;
  arguments.quiet = arguments.quiet || !prints;
  const std::atomic<bool>& is_stop_asked = stop_cleanly_on_signals();
  survive_failed_writes();
  try {
    const Summary summary = with_progress(arguments, [&](Control control) {
      control.cancel = &is_stop_asked;
      control.processes = processes;
      control.on_note = prints ? print_note : nullptr;
      if (of_launcher) {
        control.extra_warnings.push_back(*of_launcher);
      }
      return run_or_resume(arguments, std::move(control));
    });
    if (prints) {
      print(summary, arguments);
    }
    return status_of(summary, arguments);
  } catch (const Stopped& stop) {
    if (prints && stop.summary) {
      print(*stop.summary, arguments);
    }
    if (prints) {
      print_to(stderr, "{}\n", with_flags(stop.what()));
    }
    return kStopped;
  } catch (const SaveError& error) {
    print(error.summary, arguments);  // so that the result is not lost
    throw;
  }
}

ExitStatus run_checks(const Arguments& arguments) {
  constexpr std::array kVerdicts = {"passed", "FAILED", "skipped"};
  const bool has_target = !arguments.subject.empty();
  say_on_signals(fmt::format("error: a signal ended the check of {}\n",
                             has_target ? arguments.subject : "the built-in targets"));
  // The tests of a device have longer names.
  const int target_width = has_target ? 12 : 21;
  const int what_width = has_target ? 14 : 19;
  ExitStatus status = kDone;
  const auto print_result = [&](const CheckResult& result) {
    print_to(stdout, "{:<{}} {:<{}} {:<8} {}\n", result.target, target_width, result.what,
             what_width, kVerdicts[static_cast<int>(result.verdict)], with_flags(result.detail));
    status = result.verdict == CheckResult::Verdict::kFailed ? kRunFailed : status;
  };
  check_each(has_target ? job_from(arguments.subject, arguments.job) : arguments.job, {},
             print_result);
  return status;
}

/// A list of JSON, in which a number that is not finite is null.
std::string json_list(std::span<const double> numbers) {
  std::vector<std::string> items;
  for (const double number : numbers) {
    items.push_back(std::isfinite(number) ? fmt::format("{}", number) : "null");
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

ExitStatus print_evaluation(const Arguments& arguments) {
  say_on_signals(fmt::format("error: a signal ended the evaluation of {}\n", arguments.subject));
  const Job job = job_from(arguments.subject, arguments.job);
  const Control control = {.on_note = print_note};
  const CompiledModel model = compile_model(job, {}, control);
  const DensityValues values =
      model.evaluate(load_points(arguments.points, model, control), {.backend = job.backend,
                                                                     .device = job.device,
                                                                     .threads = job.threads,
                                                                     .lanes = job.lanes,
                                                                     .precision = job.precision,
                                                                     .engine = job.engine});
  for (const std::string& note : values.notes) {
    print_note(note);
  }

  std::vector<std::string> gradients;
  for (std::size_t first = 0; first < values.gradients.size(); first += model.dimension()) {
    gradients.push_back(json_list(std::span(values.gradients).subspan(first, model.dimension())));
  }
  print_to(stdout, "{{\"log_density\": {},\n \"gradient\": [{}]}}\n",
           json_list(values.log_densities), fmt::join(gradients, ",\n  "));
  return kDone;
}

ExitStatus print_stored_run(const Arguments& arguments) {
  print_to(stdout, "{}", load_table(arguments.subject, arguments.table));
  const Summary summary = load_summary(arguments.subject);
  print_remarks(summary);
  return status_of(summary, arguments);
}

ExitStatus run_one_study(const Arguments& arguments) {
  const std::string target = arguments.job.target ? " of " + *arguments.job.target : "";
  say_on_signals(
      fmt::format("\nerror: a signal ended the study {}{}\n", arguments.subject, target));
  survive_failed_writes();
  const StudyReport report = with_progress(arguments, [&](const Control& control) {
    return run_study(arguments.subject, arguments.job, arguments.study, control);
  });
  print_to(stdout, "{}", arguments.json ? report.json : report.text);
  if (!report.picture_failure.empty()) {
    const std::string failure = "the data is written, but " + report.picture_failure;
    if (kDependsOnGnuplot) {
      throw RunError(failure);
    }
    print_note(failure);
  } else if (!arguments.quiet) {
    print_to(stderr, "the picture is {}.png\n", (*arguments.job.out / arguments.subject).string());
  }
  return kDone;
}

ExitStatus print_targets() {
  print_to(stdout, "{:<23}{:<15}{}\n", "name", "dimension", "density");
  for (const BuiltinInfo& target : list_targets()) {
    print_to(stdout, "{:<23}{:<15}{}\n", target.name, target.dimension, target.summary);
  }
  return kDone;
}

}  // namespace

ExitStatus execute(const Arguments& arguments, ProcessGroup* processes) {
  const bool samples = arguments.command == Command::kRun || arguments.command == Command::kResume;
  if (!samples && processes != nullptr && processes->size() > 1) {
    throw InputError("only `run` and `resume` can be shared among processes; leave out mpirun");
  }
  const std::optional<Warning> of_launcher = warning_of_plain_srun();
  if (of_launcher) {
    print_warning(*of_launcher);
  }
  switch (arguments.command) {
    case Command::kRun:
    case Command::kResume:
      return run_job(arguments, processes, of_launcher);
    case Command::kCheck:
      return run_checks(arguments);
    case Command::kEval:
      return print_evaluation(arguments);
    case Command::kSummary:
      return print_stored_run(arguments);
    case Command::kStudy:
      return run_one_study(arguments);
    case Command::kTargets:
      break;
  }
  return print_targets();
}

}  // namespace mchmc::cli
