#pragma once

// Child processes: other programs, and work that must not take this process down with it.

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

struct Finished {
  std::string start_failure;  // why the child did not start, or empty
  bool succeeded = false;
  std::string output = {};
  int exit_status = 0;
  int signal = 0;  // that ended it, if any
};

/// Called many times a second with a child's output so far. If it throws, the child and all that
/// it started are killed.
using Watcher = std::function<void(std::string_view)>;

/// Runs a program from the path, in this folder, and waits for it. No shell is involved, so every
/// argument stays text. The output is its stdout and stderr together.
Finished run_program(std::vector<std::string> arguments, const std::filesystem::path& folder = ".",
                     const Watcher& watch = {});

using Sender = std::function<void(std::string_view)>;

/// Does the work in a copy of this process, and waits for it. The output is what the work sends.
/// The copy has only the calling thread, runs none of the program's exit handlers, and does not
/// outlive it.
Finished run_in_copy(const std::function<void(const Sender&)>& work, const Watcher& watch);

}  // namespace mchmc::detail
