#pragma once

#include <optional>
#include <string>

#include "mchmc/job.hpp"

namespace mchmc::cli {

enum class Command { kRun, kStudy, kCheck, kTargets };

struct Arguments {
  Command command = Command::kRun;
  std::string subject;  // a target or a file, or the name of a study
  Job job;              // from the flags alone
  bool json = false;
  bool quiet = false;
  bool strict = false;
  bool quick = false;
};

/// Nothing, if help or the version was asked for and has been printed. Throws InputError.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace mchmc::cli
