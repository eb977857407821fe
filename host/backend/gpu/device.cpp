#include "host/backend/gpu/device.hpp"

#include <fmt/format.h>

#include "cuda/device/across_chains.hpp"
#include "cuda/device/check.hpp"

namespace mchmc::detail {

constexpr int kOldestCapability = 75;

cudaDeviceProp properties_of(int device) {
  cudaDeviceProp properties{};
  check_cuda(cudaGetDeviceProperties(&properties, device), "read the device's properties");
  return properties;
}

DeviceSize size_of_device(int device) {
  const cudaDeviceProp properties = properties_of(device);
  return {
      .capability = properties.major * 10 + properties.minor,
      .multiprocessors = properties.multiProcessorCount,
      .shared_bytes = static_cast<int>(properties.sharedMemPerMultiprocessor),
      .most_shared_bytes_per_block = static_cast<int>(properties.sharedMemPerBlockOptin),
      .reserved_shared_bytes_per_block = static_cast<int>(properties.reservedSharedMemPerBlock)};
}

void select_device(int device) {
  check_cuda(cudaSetDevice(device), "select the device");
}

double free_bytes_of(int device) {
  select_device(device);
  std::size_t free = 0;
  std::size_t total = 0;
  check_cuda(cudaMemGetInfo(&free, &total), "read the device's free memory");
  return static_cast<double>(free);
}

void require_usable(int device) {
  if (const std::optional<std::string> obstacle = obstacle_of(device)) {
    throw InputError("CUDA cannot be used: " + *obstacle);
  }
}

std::optional<std::string> obstacle_of(int device) {
  int driver = 0;
  check_cuda(cudaDriverGetVersion(&driver), "read the driver's version");
  if (driver == 0) {
    return "no NVIDIA driver is installed";
  }
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorInsufficientDriver) {
    return fmt::format("the NVIDIA driver supports CUDA {}, and this build needs {}; update it",
                       driver / 1000, CUDART_VERSION / 1000);
  }
  if (status != cudaSuccess) {
    return fmt::format("no GPU was found ({})", cudaGetErrorString(status));
  }
  if (device >= count) {
    return fmt::format("there is no Job::device = {}: the devices are 0 to {}", device, count - 1);
  }
  cudaDeviceProp properties{};
  if (const cudaError_t asking = cudaGetDeviceProperties(&properties, device);
      asking != cudaSuccess) {
    static_cast<void>(cudaGetLastError());
    return fmt::format("device {} does not answer ({})", device, cudaGetErrorString(asking));
  }
  if (properties.major * 10 + properties.minor < kOldestCapability) {
    return fmt::format("{} has compute capability {}.{}, and 7.5 is needed", properties.name,
                       properties.major, properties.minor);
  }
  // A device may be taken, or its driver too old for the PTX of a newer minor version.
  cudaError_t loading = cudaSetDevice(device);
  if (loading == cudaSuccess) {
    loading = load_kernels();
  }
  if (loading != cudaSuccess) {
    static_cast<void>(cudaGetLastError());
    return fmt::format(
        "{} cannot run the kernels ({}); free it, update its driver, or build on this machine",
        properties.name, cudaGetErrorString(loading));
  }
  return std::nullopt;
}

}  // namespace mchmc::detail
