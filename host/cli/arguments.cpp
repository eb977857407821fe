#include "host/cli/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <sstream>

#include <CLI/CLI.hpp>

#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>

namespace mchmc::cli {
namespace {

constexpr const char* kOutputGroup = "Output";

constexpr const char* kExamples = R"(Examples:
  mchmc run banana
  mchmc run icg --kappa 1e4 --accuracy 0.01 --draws 100 --out icg-run
  mchmc resume icg-run --steps 1000
  mchmc summary icg-run --only 'eigen[0]' --quantiles 0.025,0.975
  mchmc run gaussian --dim 10 --sampler mclmc --tuning paper --steps 1000 --json
  mchmc study ergodicity --quick --out figure

Exit status: 0 done, 1 the run failed, 2 bad input, 3 warnings under --strict,
4 stopped early.)";

/// Unlike other options, --data adds to what came before.
CLI::Option* add_data_option(CLI::App& command, const OptionInfo& option, Job& job) {
  const auto parse = [&job](const std::vector<std::string>& files) {
    set_option(job, "data", files.front());
    job.more_data.assign(files.begin() + 1, files.end());
  };
  return command.add_option_function<std::vector<std::string>>(option.flag, parse, option.help)
      ->type_name(option.value_name)
      ->allow_extra_args(false)
      ->group(option.group);
}

CLI::Option* add_job_option(CLI::App& command, const OptionInfo& option, Job& job) {
  if (option.key == "data") {
    return add_data_option(command, option, job);
  }
  const auto parse = [key = option.key, &job](const std::string& text) {
    set_option(job, key, text);
  };
  if (option.value_name.empty()) {
    return command
        .add_flag_callback(
            option.flag, [parse] { parse("true"); }, option.help)
        ->group(option.group);
  }
  return command.add_option_function<std::string>(option.flag, parse, option.help)
      ->type_name(option.value_name)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
      ->group(option.group);
}

/// Without the defaults of a run, which another command need not share.
void add_some_options(CLI::App& command, const std::vector<std::string>& keys, Job& job) {
  for (const OptionInfo& option : list_options()) {
    if (std::count(keys.begin(), keys.end(), option.key) > 0) {
      add_job_option(command, option, job)
          ->description(option.help.substr(0, option.help.find(';')));
    }
  }
}

void add_printing_flags(CLI::App& command, Arguments& arguments) {
  command.add_flag("--json", arguments.json, "print the result as JSON")->group(kOutputGroup);
  command.add_flag("--quiet", arguments.quiet, "show no progress")->group(kOutputGroup);
}

void add_summary_flags(CLI::App& command, Arguments& arguments) {
  add_printing_flags(command, arguments);
  command.add_flag("--strict", arguments.strict, "a warning gives exit status 3")
      ->group(kOutputGroup);
}

CLI::Option* add_target(CLI::App& command, Arguments& arguments) {
  const char* help =
      "a built-in target's name, a Stan program (.stan), a model file (.hpp) or a job file (.json)";
  return command.add_option("TARGET", arguments.subject, help)->type_name("");
}

void add_run(CLI::App& program, Arguments& arguments) {
  CLI::App& run = *program.add_subcommand("run", "Sample a target and summarise it");
  add_target(run, arguments)->required();
  for (const OptionInfo& option : list_options()) {
    if (option.key != "target") {
      add_job_option(run, option, arguments.job);
    }
  }
  add_summary_flags(run, arguments);
}

void add_resume(CLI::App& program, Arguments& arguments) {
  CLI::App& resume =
      *program.add_subcommand("resume", "Finish a stopped run, or add steps to a finished one");
  resume.callback([&] { arguments.command = Command::kResume; });
  resume.add_option("DIR", arguments.subject, "the run's folder")->type_name("")->required();
  add_some_options(resume, resume_options(), arguments.job);
  resume.get_option("--steps")->description("sample so many steps more than the run would have");
  for (const char* file : {"--target", "--data", "--truth", "--init"}) {
    resume.get_option(file)->description("where this file of the run is now, if it has moved");
  }
  add_summary_flags(resume, arguments);
}

void add_check(CLI::App& program, Arguments& arguments) {
  CLI::App& check =
      *program.add_subcommand("check", "Test a target's gradient, and this GPU against the CPU");
  check.callback([&] { arguments.command = Command::kCheck; });
  add_target(check, arguments);
  add_some_options(check, {"data", "dim", "kappa", "seed", "init", "backend", "device", "threads"},
                   arguments.job);
}

void add_eval(CLI::App& program, Arguments& arguments) {
  CLI::App& eval = *program.add_subcommand("eval", "Print ln p and its gradient at given points");
  eval.callback([&] { arguments.command = Command::kEval; });
  add_target(eval, arguments)->required();
  const auto set_points = [&arguments](const std::string& path) { arguments.points = path; };
  eval.add_option_function<std::string>("--at", set_points,
                                        "unconstrained points, a row each: a table or .npy")
      ->type_name("FILE")
      ->required();
  add_some_options(
      eval,
      {"data", "dim", "kappa", "backend", "device", "threads", "lanes", "precision", "engine"},
      arguments.job);
  eval.get_option("--precision")->description("default double");
}

std::vector<double> parse_shares(const std::string& list) {
  std::vector<double> shares;
  std::istringstream words(list + ',');
  for (std::string word; std::getline(words, word, ',');) {
    std::istringstream digits(word);
    double share = 0;
    char extra = 0;
    digits >> share;
    const bool is_number = !digits.fail();
    digits >> extra;
    if (!is_number || extra != 0) {
      throw InputError(
          fmt::format("--quantiles must be numbers such as 0.025,0.975, not '{}'", list));
    }
    shares.push_back(share);
  }
  return shares;
}

TableFormat parse_format(const std::string& word) {
  static const std::map<std::string, TableFormat> formats = {{"table", TableFormat::kText},
                                                             {"csv", TableFormat::kCsv},
                                                             {"markdown", TableFormat::kMarkdown},
                                                             {"latex", TableFormat::kLatex}};
  if (!formats.contains(word)) {
    throw InputError(
        fmt::format("--format must be one of table, csv, markdown, latex, not '{}'", word));
  }
  return formats.at(word);
}

void add_summary(CLI::App& program, Arguments& arguments) {
  CLI::App& summary = *program.add_subcommand("summary", "Print the table of a stored run");
  summary.callback([&] { arguments.command = Command::kSummary; });
  summary.add_option("DIR", arguments.subject, "the run's folder")->type_name("")->required();
  TableOptions& table = arguments.table;
  const auto set_quantiles = [&table](const std::string& list) {
    table.quantiles = parse_shares(list);
  };
  const auto set_format = [&table](const std::string& word) { table.format = parse_format(word); };
  summary.add_option("--only", table.only, "these values alone, such as mu,theta[0]")
      ->type_name("NAMES");
  summary.add_option_function<std::string>("--quantiles", set_quantiles, "default 0.05,0.5,0.95")
      ->type_name("SHARES");
  summary.add_option_function<std::string>("--format", set_format, "default table")
      ->type_name("table|csv|markdown|latex");
  summary.add_flag("--strict", arguments.strict, "a warning of the run gives exit status 3");
}

void add_studies(CLI::App& parent, Arguments& arguments) {
  for (const StudyInfo& study : list_studies()) {
    CLI::App& command = *parent.add_subcommand(study.name, study.summary);
    command.callback([&arguments, name = study.name] {
      arguments.command = Command::kStudy;
      arguments.subject = name;
    });
    add_some_options(command, study.option_keys, arguments.job);
    command.get_option("--out")->required()->description("write the data and pictures here");
    command.add_flag("--quick", arguments.study.quick, "a small version");
    if (study.shows_nuts) {
      const auto set = [&arguments](const std::string& path) { arguments.study.nuts = path; };
      command
          .add_option_function<std::string>("--nuts", set, "add the results of `bench/run nuts`")
          ->type_name("FILE");
    }
    add_printing_flags(command, arguments);
  }
}

/// The innermost command that was named.
const CLI::App& chosen_command(const CLI::App& program) {
  const std::vector<CLI::App*> chosen = program.get_subcommands();
  return chosen.empty() ? program : chosen_command(*chosen.front());
}

/// Throws for a word that nothing took, or a command that stops short.
void check_complete(const CLI::App& program) {
  const CLI::App& command = chosen_command(program);
  std::vector<std::string> commands;
  for (const CLI::App* inner : command.get_subcommands({})) {
    commands.push_back(inner->get_name());
  }
  std::vector<std::string> flags;
  for (const CLI::Option* option : command.get_options({})) {
    if (!option->get_lnames().empty()) {
      flags.push_back("--" + option->get_lnames().front());
    }
  }

  for (const std::string& extra : program.remaining(true)) {
    const bool is_flag = extra.starts_with('-');
    const std::vector<std::string>& known = is_flag ? flags : commands;
    if (known.empty()) {
      throw InputError(fmt::format("unexpected argument '{}'", extra));
    }
    const std::string word = extra.substr(0, extra.find('='));
    throw InputError(fmt::format("unknown {} '{}'; the nearest is '{}'",
                                 is_flag ? "option" : "command", word,
                                 nearest_spelling(word, known)));
  }
  if (!commands.empty()) {
    throw InputError(fmt::format("'{}' needs one of: {} (see --help)", command.get_name(),
                                 fmt::join(commands, ", ")));
  }
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  CLI::App program("Microcanonical Hamiltonian Monte Carlo, with many chains in lockstep", "mchmc");
  program.set_version_flag("--version", "mchmc " + version());
  program.allow_extras()->require_subcommand(0, 1)->footer(kExamples);
  add_run(program, arguments);
  add_resume(program, arguments);
  CLI::App& study = *program.add_subcommand("study", "Run one of the paper's experiments");
  // Describing every study takes a tenth of the time of a small model's whole run.
  if (std::find(words, words + count, std::string_view("study")) != words + count) {
    add_studies(study, arguments);
  }
  add_check(program, arguments);
  program.add_subcommand("targets", "List the built-in targets")->callback([&] {
    arguments.command = Command::kTargets;
  });
  add_eval(program, arguments);
  add_summary(program, arguments);

  try {
    program.parse(count, words);
  } catch (const CLI::Success& request) {
    program.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{} (see --help)", error.what()));
  }
  check_complete(program);
  return arguments;
}

}  // namespace mchmc::cli
