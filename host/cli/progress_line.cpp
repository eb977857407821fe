#include "host/cli/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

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
  text += to_text(progress) + (rewrites_ ? "" : "\n");
  std::fputs(text.c_str(), stderr);
  is_on_screen_ = rewrites_;
  hardware_ = progress.hardware;
  phase_ = progress.phase;
  last_shown_ = now;
}

}  // namespace mchmc::cli
