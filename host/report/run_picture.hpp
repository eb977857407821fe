#pragma once

#include <optional>
#include <string>

#include "host/run/outcome.hpp"

namespace mchmc::detail {

/// Writes run.png and run.svg, with their data and script: the warm-up's course, and the marginals
/// of some parameters. Returns why there are no pictures, if so.
std::optional<std::string> draw_run(const std::filesystem::path& folder, const Outcome& outcome);

}  // namespace mchmc::detail
