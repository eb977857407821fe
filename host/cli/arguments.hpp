#pragma once

#include <optional>
#include <string>

#include <mchmc/stored_run.hpp>
#include <mchmc/tools.hpp>

namespace mchmc::cli {

enum class Command { kRun, kResume, kStudy, kCheck, kEval, kSummary, kTargets };

struct Arguments {
  Command command = Command::kRun;
  std::string subject;  // a target, a file or a folder, or the name of a study
  Job job;              // from the flags alone
  bool json = false;
  bool quiet = false;
  bool strict = false;
  StudyOptions study;
  std::filesystem::path points;  // of eval
  TableOptions table;            // of summary
};

/// Nothing, if help or the version was asked for and has been printed. Throws InputError.
std::optional<Arguments> parse_arguments(int count, const char* const* words);

}  // namespace mchmc::cli
