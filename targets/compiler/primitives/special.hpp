#pragma once

// The special functions of the distributions. Each is compiled into every kernel that runs a model,
// so whatever can be written with other primitives is not here.

#include "targets/compiler/primitives/normal_tail.hpp"

namespace mchmc::detail::primitive {

using Special = List<LogPhi, InversePhi>;

}  // namespace mchmc::detail::primitive
