#pragma once

#include "targets/compiler/primitives/basic.hpp"

namespace mchmc::detail::primitive {

using Special = List<>;

}  // namespace mchmc::detail::primitive
