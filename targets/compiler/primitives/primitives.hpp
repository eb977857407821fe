#pragma once

#include "targets/compiler/primitives/basic.hpp"
#include "targets/compiler/primitives/special.hpp"

namespace mchmc::detail::primitive {

/// Those that every back end and generated code can run.
using Portable = decltype(Basic() + Special());

}  // namespace mchmc::detail::primitive
