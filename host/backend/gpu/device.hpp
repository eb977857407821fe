#pragma once

// What a GPU is and has, and whether it can be used.

#include <cuda_runtime_api.h>

#include <optional>
#include <string>

#include "host/backend/gpu/sizing.hpp"

namespace mchmc::detail {

cudaDeviceProp properties_of(int device);
DeviceSize size_of_device(int device);

/// Makes it the calling thread's current device.
void select_device(int device);

/// This also makes the device the current one.
double free_bytes_of(int device);

/// Why the device cannot be used, or nothing if it can.
std::optional<std::string> obstacle_of(int device);

/// Throws InputError if it has an obstacle.
void require_usable(int device);

}  // namespace mchmc::detail
