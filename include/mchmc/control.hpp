#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>

#include "mchmc/log_density.hpp"
#include "mchmc/process_group.hpp"
#include "mchmc/progress.hpp"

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
  /// For sample() and resume(): hears the notes on the inputs and the hardware before the first
  /// step.
  std::function<void(const std::string&)> on_note = {};
};

}  // namespace mchmc
