#pragma once

#include "mchmc/cuda/device/launch.cuh"
#include "mchmc/host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// A density's kernels, for both precisions.
template <Density D>
inline constexpr ByPrecision<CudaDensity> kCudaDensity = {CudaDensity<float>{launch<D, float>},
                                                          CudaDensity<double>{launch<D, double>}};

}  // namespace mchmc::detail
