#pragma once

// The special functions of the distributions. Each is compiled into every kernel that runs a model,
// so whatever can be written with other primitives is not here.

#include "targets/compiler/primitives/bessel.hpp"
#include "targets/compiler/primitives/incomplete_functions.hpp"
#include "targets/compiler/primitives/normal_tail.hpp"

namespace mchmc::detail::primitive {

using Special = List<LogPhi, InversePhi, LogIncompleteGamma, LogIncompleteBeta, LogScaledBesselI0>;

}  // namespace mchmc::detail::primitive
