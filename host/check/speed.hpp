#pragma once

// The steps a second that a device takes while sampling, measured in about a second.

#include <optional>

#include "host/check/finding.hpp"
#include "host/check/trials.hpp"

namespace mchmc::detail {

/// One trial whose cost is in the dynamics, and one whose cost is in the data.
std::vector<Trial> speed_trials();

/// Fewer chains than a run has by default, if the device is so slow that one step of those would
/// take long. It compiles no kernel.
std::optional<int> chains_for_slow_device(const Trial& trial, Hardware gpu);

/// With a run's default chains unless others are given. It fails if the chains do not move.
Finding measure_speed(const Trial& trial, const Hardware& gpu, std::optional<int> chains);

}  // namespace mchmc::detail
