#include "mchmc/host/cli/arguments.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "mchmc/cuda/core/errors.hpp"
#include "mchmc/host/files/spelling.hpp"
#include "mchmc/host/job/options.hpp"
#include "mchmc/host/studies/study.hpp"

namespace mchmc::cli {
namespace {

using detail::JobMember;
using detail::Option;

constexpr const char* kExamples = R"(Examples:
  mchmc run banana
  mchmc run icg --kappa 1e4 --accuracy 0.01 --draws 100 --out icg-run
  mchmc run gaussian --dim 10 --sampler mclmc --tuning paper --steps 1000 --json
  mchmc study ergodicity --quick --out figure

Exit status: 0 done, 1 the run failed, 2 bad input, 3 warnings under --strict.)";

std::string value_name(const Option& option) {
  if (!option.choices.empty()) {
    return fmt::format("{}", fmt::join(option.choices, "|"));
  }
  if (std::holds_alternative<JobMember<std::filesystem::path>>(option.member)) {
    return option.key == "out" ? "DIR" : "FILE";
  }
  if (std::holds_alternative<JobMember<std::string>>(option.member)) {
    return "NAME";
  }
  return std::holds_alternative<JobMember<double>>(option.member) ? "X" : "N";
}

CLI::Option* add_job_option(CLI::App& command, const Option& option, Job& job) {
  const auto parse = [&option, &job](const std::string& text) {
    option.parse(text, option.flag(), job);
  };
  const std::string help(option.help);
  CLI::Option* added = nullptr;
  if (std::holds_alternative<JobMember<bool>>(option.member)) {
    added = command.add_flag_callback(
        option.flag(), [parse] { parse("true"); }, help);
  } else {
    added = command.add_option_function<std::string>(option.flag(), parse, help)
                ->type_name(value_name(option))
                ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
  return added->group(std::string(option.group));
}

void add_printing_flags(CLI::App& command, Arguments& arguments) {
  const std::string group(detail::kOutputGroup);
  command.add_flag("--json", arguments.json, "print the result as JSON")->group(group);
  command.add_flag("--quiet", arguments.quiet, "show no progress")->group(group);
}

void add_run(CLI::App& program, Arguments& arguments) {
  CLI::App& run = *program.add_subcommand("run", "Sample a target and summarise it");
  run.add_option("TARGET", arguments.subject, "a built-in target's name, or a job file (.json)")
      ->required()
      ->type_name("");
  for (const Option& option : detail::job_options()) {
    if (option.key != "target") {
      add_job_option(run, option, arguments.job);
    }
  }
  add_printing_flags(run, arguments);
  run.add_flag("--strict", arguments.strict, "a warning gives exit status 3")
      ->group(std::string(detail::kOutputGroup));
}

void add_studies(CLI::App& program, Arguments& arguments) {
  CLI::App& parent = *program.add_subcommand("study", "Run one of the paper's experiments");
  for (const detail::Study& study : detail::studies()) {
    CLI::App& command = *parent.add_subcommand(std::string(study.name), std::string(study.summary));
    command.callback([&] {
      arguments.command = Command::kStudy;
      arguments.subject = study.name;
    });
    for (const auto& keys : {study.options, detail::common_study_options()}) {
      for (const std::string_view key : keys) {
        // After a semicolon, the help gives the default of a run, which a study need not share.
        const Option& option = detail::find_option(key);
        const std::string meaning(option.help.substr(0, option.help.find(';')));
        add_job_option(command, option, arguments.job)->description(meaning);
      }
    }
    command.get_option("--out")->required()->description("write the data and pictures here");
    command.add_flag("--quick", arguments.quick, "a small version");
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
                                 detail::nearest_word(word, {known.begin(), known.end()})));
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
  program.set_version_flag("--version", "mchmc " MCHMC_VERSION);
  program.allow_extras()->require_subcommand(0, 1)->footer(kExamples);
  add_run(program, arguments);
  add_studies(program, arguments);
  program.add_subcommand("targets", "List the built-in targets")->callback([&] {
    arguments.command = Command::kTargets;
  });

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
