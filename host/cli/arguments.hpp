#pragma once

#include <optional>
#include <string>

#include "mchmc/host/job/job.hpp"

namespace mchmc::cli {

enum class Command { kRun, kStudy, kTargets };

struct Arguments {
  Command command = Command::kRun;
  std::string subject;  // the target or job file of a run, or the name of a study
  Job job;              // from the flags alone
  bool json = false;
  bool quiet = false;
  bool strict = false;
  bool quick = false;
};

/// Nothing, if help or the version was asked for and has been printed. Throws InputError.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace mchmc::cli
