#pragma once

// Building a model's generated code with the user's compiler, and loading it.

#include <string>

#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// The result builds each variant at most once, unless the cache has it.
KernelMaker kernel_maker(std::string source);

}  // namespace mchmc::detail
