#pragma once

#include "targets/compiler/primitives/basic.hpp"

namespace mchmc::detail::primitive {

using Random = List<>;

}  // namespace mchmc::detail::primitive
