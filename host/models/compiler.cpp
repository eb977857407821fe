#include "host/models/compiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include <mchmc/errors.hpp>
#include "host/backend/environment.hpp"
#include "host/files/installation.hpp"
#include "host/files/output.hpp"
#include "host/files/process.hpp"
#include "host/files/text.hpp"
#include "host/models/released_kit.hpp"

namespace mchmc::detail {
namespace {

using Path = std::filesystem::path;

constexpr const char* kEntryPoint = "mchmc/kit/entry_point.hpp";
constexpr std::size_t kMostOutputLines = 40;
/// A model compiles in a second or two, and ten times that on a busy machine.
constexpr double kLeastSecondsToCompile = 30;

void append_words(const char* variable, const char* fallback, std::vector<std::string>& words) {
  const std::string text = environment(variable);
  std::istringstream stream(text.empty() ? fallback : text);
  for (std::string word; stream >> word;) {
    words.push_back(word);
  }
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

/// The prerequisites of the Make rule "model: a b\ c".
std::vector<Path> prerequisites_in(const std::string& rule) {
  std::vector<std::string> words(1);
  for (std::size_t i = rule.find(':') + 1; i < rule.size(); ++i) {
    const std::string_view pair = std::string_view(rule).substr(i, 2);
    if (pair == "\\ " || pair == "\\#" || pair == "\\:" || pair == "\\\t" || pair == "$$") {
      words.back() += rule[++i];
    } else if (rule[i] == ' ' || rule[i] == '\n' || pair == "\\\n") {
      words.emplace_back();
    } else {
      words.back() += rule[i];
    }
  }
  std::erase(words, "");
  return {words.begin(), words.end()};
}

std::string what_it_said(const std::string& output) {
  const std::vector<std::string> lines = lines_of(output);
  std::string text = "\n\nThe compiler said:";
  for (std::size_t i = 0; i < std::min(lines.size(), kMostOutputLines); ++i) {
    text += '\n' + lines[i];
  }
  return text;
}

/// The first error at a line of the user's, that line, and then what the compiler said.
std::string explain(const Path& model, const std::string& output) {
  const std::vector<std::string> lines = lines_of(output);
  const std::string ours = include_folder().string();
  std::string error;
  // The line of the model that led to the error. GCC names it before the error, and Clang in the
  // notes after it.
  std::string place;
  for (const std::string& line : lines) {
    const bool is_error = line.find(" error: ") != std::string::npos;
    if (!error.empty() && (is_error || !place.empty())) {
      break;
    }
    const std::size_t digits = model.string().size() + 1;
    if (line.starts_with(model.string() + ':') && digits < line.size() &&
        std::isdigit(line[digits]) != 0) {
      place = line.substr(digits);
    }
    error = is_error ? line : error;
  }

  std::string message = model.string() + " does not compile";
  if (error.starts_with(ours) && error.find("entry_point") != std::string::npos) {
    message = model.string() + ": a model file must define `void model(mchmc::Model& m)`";
  } else if (!place.empty()) {
    const std::size_t number = std::stoul(place);
    const std::vector<std::string> source = lines_of(read_bytes(model));
    const bool is_direct = error.starts_with(model.string());
    message = is_direct ? error : fmt::format("{}:{}: {}", model.string(), number, error);
    message += number - 1 < source.size() ? "\n    " + source[number - 1] : "";
  } else if (!error.empty()) {
    message = error;
  }
  return message + what_it_said(output);
}

Finished run_compiler(const std::vector<std::string>& command, const std::string& subject,
                      Deadline& deadline) {
  deadline.begin(subject, kLeastSecondsToCompile);
  return run_program(command, ".", [&](std::string_view /*output*/) {
    deadline.heed_caller();
    deadline.heed_clock();
  });
}

}  // namespace

// The model's function runs only once, to be traced, so there is nothing to optimise.
std::vector<std::string> compiler_command() {
  std::vector<std::string> command;
  append_words("CXX", "c++", command);
  command.insert(command.end(), {"-std=c++20", "-O0", "-fPIC", "-shared", "-fvisibility=hidden",
                                 "-D_GLIBCXX_ASSERTIONS", "-Werror=return-type",
                                 "-fdiagnostics-color=never", "-I", include_folder().string()});
  append_words("MCHMC_CXXFLAGS", "", command);
  return command;
}

std::vector<Path> compile_object(const Path& model, const Path& object, Deadline& deadline) {
  const std::string rule_file = object.string() + ".d";
  std::vector<std::string> command = compiler_command();
  command.insert(command.end(),
                 {"-MMD", "-MF", rule_file, "-MT", "model", "-include", model.string(), "-x", "c++",
                  (include_folder() / kEntryPoint).string(), "-x", "none", library_path().string(),
                  "-Wl,--no-undefined", "-o", object.string()});
  const std::string subject = fmt::format("{}: the compiler '{}'", model.string(), command[0]);
  Finished compiler = run_compiler(command, subject, deadline);
  Path header;
  if (!compiler.succeeded && names_a_newer_function(compiler.output)) {
    header = object.parent_path() / "released_kit.hpp";
    write_file(header, header_of_released_kit());
    command.insert(std::find(command.begin(), command.end(), "-MMD"),
                   {"-include", header.string()});
    Finished again = run_compiler(command, subject, deadline);
    if (again.succeeded) {
      compiler = std::move(again);
    }
  }
  if (!compiler.start_failure.empty()) {
    throw RunError(fmt::format(
        "{} could not be started ({}); install a C++20 compiler, name one in CXX, or first run "
        "`mchmc check` on the model on a machine that has one and shares the cache",
        subject, compiler.start_failure));
  }
  if (compiler.signal != 0) {
    throw RunError(subject + " was ended by a signal");
  }
  if (!compiler.succeeded) {
    throw InputError(explain(model, compiler.output));
  }
  std::vector<Path> sources = prerequisites_in(read_bytes(rule_file));
  std::erase(sources, header);
  return sources;
}

// $MCHMC_CXXFLAGS is left out, since a flag could change the width of a pack or the meaning of NaN.
std::vector<std::string> kernel_compiler_command(InstructionSet set) {
  std::vector<std::string> command;
  append_words("CXX", "c++", command);
  command.insert(command.end(), {"-std=c++20", "-O2", "-fPIC", "-shared", "-fvisibility=hidden",
                                 "-w", "-ffp-contract=fast", "-fno-math-errno", "-fno-exceptions",
                                 "-fdiagnostics-color=never"});
  const std::vector<std::string> flags = compiler_flags_of(set);
  command.insert(command.end(), flags.begin(), flags.end());
  return command;
}

void compile_kernels(std::vector<std::string> command, const Path& source, const Path& object,
                     Deadline& deadline) {
  const std::string subject = fmt::format("the compiler '{}'", command[0]);
  command.insert(command.end(), {source.string(), "-o", object.string()});
  const Finished compiler = run_compiler(command, subject, deadline);
  if (!compiler.start_failure.empty()) {
    throw RunError(fmt::format("{} could not be started ({})", subject, compiler.start_failure));
  }
  if (!compiler.succeeded) {
    throw RunError(
        fmt::format("{} failed on the generated code{}", subject, what_it_said(compiler.output)));
  }
}

}  // namespace mchmc::detail
