// The entry point of the CUDA module, which joins the back end to the kernels of each density.

#include "host/backend/gpu/cuda_module.hpp"

#include <mchmc/errors.hpp>
#include "host/backend/gpu/cuda_backend.hpp"
#include "host/backend/gpu/device.hpp"
#include "host/backend/gpu/sizing.hpp"
#include "host/catalogue/compiled_densities.hpp"

namespace mchmc::detail {
namespace {

const ByPrecision<CudaDensity>& kernels_of(const CatalogueKey& key) {
  return key.group == DensityGroup::kBuiltins
             ? CudaDensities<DensityGroup::kBuiltins>::kEntries[key.index]
             : CudaDensities<DensityGroup::kUsers>::kEntries[key.index];
}

class LoadedCuda final : public CudaModule {
 public:
  std::optional<std::string> obstacle(int device) const override { return obstacle_of(device); }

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
    const DeviceSize size = {properties_of(hardware.device).multiProcessorCount,
                             free_bytes_of(hardware.device)};
    return chains_for(target, layout, hardware, size);
  }

  std::unique_ptr<Backend> make_backend(const BackendSetup& setup) const override {
    require_usable(setup.hardware.device);
    if (!setup.density.cuda) {
      throw InputError("this target was not compiled for CUDA");
    }
    return make_cuda_backend(setup, kernels_of(*setup.density.cuda));
  }
};

}  // namespace
}  // namespace mchmc::detail

const mchmc::detail::CudaModule* mchmc_cuda_module() {
  static const mchmc::detail::LoadedCuda loaded;
  return &loaded;
}
