#pragma once

#include <optional>
#include <string>

#include <mchmc/tools.hpp>

namespace mchmc::cli {

enum class Command { kRun, kResume, kStudy, kCheck, kTargets };

struct Arguments {
  Command command = Command::kRun;
  std::string subject;  // a target, a file or a folder, or the name of a study
  Job job;              // from the flags alone
  bool json = false;
  bool quiet = false;
  bool strict = false;
  StudyOptions study;
};

/// Nothing, if help or the version was asked for and has been printed. Throws InputError.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace mchmc::cli
