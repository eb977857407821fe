#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <mchmc/log_density.hpp>
#include <mchmc/process_group.hpp>
#include <mchmc/progress.hpp>
#include <mchmc/summary.hpp>

namespace mchmc {

/// How a caller watches and steers a run.
struct Control {
  ProgressListener on_progress = {};
  /// Set it from any thread or a signal handler, and the run throws Cancelled after its present
  /// launch.
  const std::atomic<bool>* cancel = nullptr;
  /// All work on a GPU is ordered on this stream. By default the run makes one of its own.
  /// The GPU is the job's `device`, or else the current one, and each call leaves it current.
  std::optional<CudaStream> stream = {};
  /// For sample() and resume(): the processes that share the chains. By default, this one alone.
  ProcessGroup* processes = nullptr;
  /// Hears the notes on the inputs and the hardware: from sample() and resume() before the first
  /// step, and from Chains as they arise.
  std::function<void(const std::string&)> on_note = {};
  /// For sample() and resume(): the caller's own warnings, which join those of the summary.
  std::vector<Warning> extra_warnings = {};
  /// For sample(): inputs that the job does not name, such as its own file. Like the others, they
  /// are never replaced by the run's files.
  std::vector<std::filesystem::path> other_inputs = {};
};

}  // namespace mchmc
