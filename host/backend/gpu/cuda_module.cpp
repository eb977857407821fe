// The entry point of the CUDA module.

#include "host/backend/gpu/cuda_module.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/backend/gpu/cuda_backend.hpp"
#include "host/backend/gpu/device.hpp"
#include "host/backend/gpu/nvrtc.hpp"
#include "host/backend/gpu/sizing.hpp"
#include "host/backend/gpu/specialised_kernels.hpp"

namespace mchmc::detail {
namespace {

std::string cuda_version_text(int version) {
  return fmt::format("{}.{}", version / 1000, version % 1000 / 10);
}

std::string nvrtc_version() {
  try {
    return Nvrtc::loaded().version();
  } catch (const RunError&) {
    return "absent";
  }
}

class LoadedCuda final : public CudaModule {
 public:
  explicit LoadedCuda(KeepBytes keep) : keep_(keep) {}

  std::optional<std::string> obstacle(int device) const override { return obstacle_of(device); }

  std::optional<std::string> compiler_obstacle(int device) const override {
    return obstacle_to_compiling(device, keep_);
  }

  std::string versions(int device) const override {
    int driver = 0;
    int runtime = 0;
    check_cuda(cudaDriverGetVersion(&driver), "read the driver's version");
    check_cuda(cudaRuntimeGetVersion(&runtime), "read the runtime's version");
    const int capability = size_of_device(device).capability;
    return fmt::format("{}, compute capability {}.{}, driver for CUDA {}, runtime {}, NVRTC {}",
                       properties_of(device).name, capability / 10, capability % 10,
                       cuda_version_text(driver), cuda_version_text(runtime), nvrtc_version());
  }

  bool has_driver() const override {
    int version = 0;
    return cudaDriverGetVersion(&version) == cudaSuccess && version > 0;
  }

  int device_count() const override {
    int count = 0;
    return cudaGetDeviceCount(&count) == cudaSuccess ? count : 0;
  }

  int current_device() const override {
    int device = 0;
    return device_count() > 0 && cudaGetDevice(&device) == cudaSuccess ? device : 0;
  }

  int default_chains(const TargetDefinition& target, const Layout& layout,
                     const Hardware& hardware) const override {
    require_usable(hardware.device);
    return chains_for(target, layout, hardware, size_of_device(hardware.device),
                      free_bytes_of(hardware.device));
  }

  std::unique_ptr<Backend> make_backend(const BackendSetup& setup) const override {
    require_usable(setup.hardware.device);
    if (!setup.density.cuda) {
      throw InputError("this target was not compiled for CUDA");
    }
    return make_cuda_backend(setup, keep_);
  }

 private:
  KeepBytes keep_;
};

}  // namespace
}  // namespace mchmc::detail

const mchmc::detail::CudaModule* mchmc_cuda_module(mchmc::detail::KeepBytes keep) {
  static const mchmc::detail::LoadedCuda loaded(keep);
  return &loaded;
}
