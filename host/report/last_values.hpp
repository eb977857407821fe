#pragma once

#include <string>

#include "host/run/outcome.hpp"

namespace mchmc::detail {

/// The variables where the chains ended, as Stan's JSON with a first axis for the chains. It is a
/// file of starts as it is.
std::string last_values_json(const Outcome& outcome);

}  // namespace mchmc::detail
