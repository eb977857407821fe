// Takes the place of cuda_backend.cpp and device.cpp in a build without nvcc.

#include <mchmc/errors.hpp>
#include "host/backend/gpu/cuda_backend.hpp"
#include "host/backend/gpu_signs.hpp"

namespace mchmc::detail {

std::optional<std::string> cuda_obstacle(int /*device*/) {
  return "this build has no CUDA back end; install the CUDA Toolkit, delete build/ and build again";
}

bool has_cuda_driver() {
  return false;
}

int cuda_device_count() {
  return 0;
}

int cuda_current_device() {
  return 0;
}

int cuda_default_chains(const TargetDefinition& /*target*/, const Layout& /*layout*/,
                        const Hardware& hardware) {
  throw InputError("CUDA cannot be used: " + cuda_obstacle(hardware.device).value());
}

std::unique_ptr<Backend> make_cuda_backend(const BackendSetup& setup) {
  throw InputError("CUDA cannot be used: " + cuda_obstacle(setup.hardware.device).value());
}

}  // namespace mchmc::detail
