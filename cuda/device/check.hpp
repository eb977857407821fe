#pragma once

#include <cuda_runtime_api.h>

#include <string>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

/// Throws unless a CUDA call succeeded. `action` completes "CUDA failed to …".
inline void check_cuda(cudaError_t status, const char* action) {
  if (status != cudaSuccess) {
    static_cast<void>(cudaGetLastError());  // or the next launch would report it again
    throw RunError(std::string("CUDA failed to ") + action + ": " + cudaGetErrorString(status));
  }
}

}  // namespace mchmc::detail
