#pragma once

#include "targets/compiler/primitives/primitives.hpp"
#include "targets/compiler/primitives/random.hpp"

namespace mchmc::detail::primitive {

/// A primitive's number is its place here. The random ones run only on the host, in double.
using All = decltype(Portable() + Random());

}  // namespace mchmc::detail::primitive
