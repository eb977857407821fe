#pragma once

// The built-in densities' entry points, in the order of BuiltinTargets. They are constant data, so
// that looking at them runs no instruction that this CPU may lack.

#include "mchmc/host/backend/compiled_density.hpp"

namespace mchmc::detail {

template <InstructionSet Set>
struct CpuBuiltins {
  static const ByPrecision<CpuDensity>* const kDensities;
};

extern const ByPrecision<CudaDensity>* const kCudaBuiltins;

}  // namespace mchmc::detail
