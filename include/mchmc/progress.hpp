#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace mchmc {

/// How far one phase of a run has come. Its texts last only for the listener's call.
struct Progress {
  std::string_view hardware;
  std::string_view phase;                        // in a run, "warm-up" or "sampling"
  std::int64_t steps = 0;                        // a chain, in this phase
  std::optional<std::int64_t> total_steps = {};  // where it is known or can be estimated
  double gradients = 0;                          // of all chains, in this phase
  double seconds = 0;                            // in this phase
  double step_size = NAN;                        // NaN until the first step that has one
  double failed_share = 0;  // of recent moves, which met a density or gradient that was not finite
};

/// One line for a person to read, without the hardware.
std::string to_text(const Progress& progress);

/// Called often, from the thread that started the run. It changes no result.
using ProgressListener = std::function<void(const Progress&)>;

}  // namespace mchmc
