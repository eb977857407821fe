#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace mchmc::detail {

struct Finished {
  std::string start_failure;  // why the program did not start, or empty
  bool succeeded = false;
  std::string output;  // stdout and stderr together
  bool was_killed = false;
};

/// Runs a program from the path, in this folder, and waits for it. No shell is involved, so every
/// argument stays text.
Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder = ".");

}  // namespace mchmc::detail
