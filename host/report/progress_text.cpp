#include <fmt/format.h>

#include <algorithm>

#include <mchmc/progress.hpp>

namespace mchmc {
namespace {

std::string clock_time(double seconds) {
  const auto whole = std::llround(seconds);
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

}  // namespace

std::string to_text(const Progress& progress) {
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

}  // namespace mchmc
