// Only generated code includes these headers, and the linter never sees that.

#define MCHMC_SCALAR float
#include "targets/compiler/generator/kernel_prelude.hpp"
