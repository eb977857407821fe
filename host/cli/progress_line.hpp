#pragma once

#include <chrono>
#include <string>

#include <mchmc/progress.hpp>

namespace mchmc::cli {

/// Progress on stderr. A terminal gets one line that rewrites itself; a pipe or a file gets a plain
/// line now and then.
class ProgressLine {
 public:
  ProgressLine();
  ~ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(const Progress& progress);

 private:
  using Clock = std::chrono::steady_clock;

  bool rewrites_;
  bool is_on_screen_ = false;
  std::string hardware_;
  std::string phase_;
  Clock::time_point last_shown_;
};

}  // namespace mchmc::cli
