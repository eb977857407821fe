#pragma once

#include "cuda/device/launch.cuh"
#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// A density's kernels, for both precisions. As a variable template, it crashes nvcc 12.
template <Density D>
constexpr ByPrecision<CudaDensity> cuda_density() {
  return {CudaDensity<float>{launch<D, float>}, CudaDensity<double>{launch<D, double>}};
}

}  // namespace mchmc::detail
