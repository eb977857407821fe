#pragma once

#include <vector>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

/// Whether the sum of the terms is not finite at any of a few points, but would be if the data were
/// finite. A model may well read NaN and Inf, and keep them out of its terms.
bool is_spoilt_by_data(const std::vector<Value>& terms);

}  // namespace mchmc::detail
