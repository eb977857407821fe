#pragma once

// A quick test of a gradient that the user wrote, before a run spends its budget on it.

#include <optional>
#include <string>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Compares the gradient with differences of ln p around the chains' points, each chain along other
/// coordinates. Returns where it is wrong beyond doubt: a kink or rounding does not count as wrong.
/// The chains must be between moves, and end where they were.
std::optional<std::string> find_wrong_gradient(Ensemble& ensemble);

}  // namespace mchmc::detail
