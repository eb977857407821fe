#pragma once

#include <mchmc/log_density.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// A user's own gradient as a target, for T float or double. Throws InputError if its members do
/// not fit together.
template <class T>
Target batched_target(const BatchedDensity<T>& density);

}  // namespace mchmc::detail
