#include "host/cli/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace mchmc::cli {
namespace {

using namespace std::chrono_literals;

constexpr const char* kEraseLine = "\r\033[K";

bool stderr_is_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::string clock_time(double seconds) {
  const auto whole = std::llround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string describe(const Progress& progress) {
  std::string state = fmt::format("{:.0f}% failed, {:.3g} gradients/s", 100 * progress.failed_share,
                                  progress.gradients / progress.seconds);
  if (!std::isnan(progress.step_size)) {
    state = fmt::format("ε {:.2g}, {}", progress.step_size, state);
  }
  if (!progress.total_steps) {
    return fmt::format("{}: step {}, {}, {} so far", progress.phase, progress.steps, state,
                       clock_time(progress.seconds));
  }
  const auto left =
      static_cast<double>(std::max(*progress.total_steps, progress.steps) - progress.steps);
  return fmt::format("{}: step {} of {}, {}, {} left", progress.phase, progress.steps,
                     *progress.total_steps, state,
                     clock_time(progress.seconds * left / static_cast<double>(progress.steps)));
}

}  // namespace

ProgressLine::ProgressLine() : rewrites_(stderr_is_terminal()) {}

ProgressLine::~ProgressLine() {
  if (is_on_screen_) {
    std::fputs(kEraseLine, stderr);
  }
}

void ProgressLine::show(const Progress& progress) {
  const Clock::time_point now = Clock::now();
  if (progress.phase == phase_ && now - last_shown_ < (rewrites_ ? 100ms : 10s)) {
    return;
  }
  std::string text = is_on_screen_ ? kEraseLine : "";
  if (progress.hardware != hardware_) {
    text += fmt::format("running on {}\n", progress.hardware);
  }
  text += describe(progress) + (rewrites_ ? "" : "\n");
  std::fputs(text.c_str(), stderr);
  is_on_screen_ = rewrites_;
  hardware_ = progress.hardware;
  phase_ = progress.phase;
  last_shown_ = now;
}

}  // namespace mchmc::cli
