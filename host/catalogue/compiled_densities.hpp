#pragma once

// The entry points of every density that is compiled with the library. They are constant data, so
// that looking at them runs no instruction that this CPU may lack.

#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

template <DensityGroup Group, InstructionSet Set>
struct CpuDensities {
  static const ByPrecision<CpuDensity>* const kEntries;
};

}  // namespace mchmc::detail
