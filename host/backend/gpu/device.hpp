#pragma once

// What a GPU is and has. Whether it can be used is asked through backend.hpp.

#include <cuda_runtime_api.h>

namespace mchmc::detail {

cudaDeviceProp properties_of(int device);

/// Makes it the calling thread's current device.
void select_device(int device);

/// It also selects the device.
double free_bytes_of(int device);

/// Throws InputError if it has a cuda_obstacle().
void require_usable(int device);

}  // namespace mchmc::detail
