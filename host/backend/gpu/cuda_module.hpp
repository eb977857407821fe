#pragma once

// All code that calls CUDA is in a module beside the library, which is loaded when it is first
// needed. So one build also starts on a machine that has no CUDA libraries.

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "host/backend/backend.hpp"

namespace mchmc::detail {

struct KeptBytes {
  std::string bytes;
  std::string trouble;  // why they could not be kept, if so
};

/// The library's cache, which the module cannot call by name. It gives the bytes that were kept for
/// a recipe, or else makes and keeps them.
using KeepBytes = KeptBytes (*)(const std::string& recipe,
                                const std::function<std::string()>& make);

class CudaModule {
 public:
  virtual ~CudaModule() = default;

  /// Why this device cannot be used, or nothing if it can.
  virtual std::optional<std::string> obstacle(int device) const = 0;

  /// Why no kernel can be compiled for this device, which must have no obstacle.
  virtual std::optional<std::string> compiler_obstacle(int device) const = 0;

  /// Its name and compute capability, and the versions of the driver, the runtime and NVRTC.
  virtual std::string versions(int device) const = 0;

  virtual bool has_driver() const = 0;

  /// Both are 0 where CUDA cannot be used.
  virtual int device_count() const = 0;
  virtual int current_device() const = 0;

  /// As many chains as fill the hardware's device and fit its memory. This and the next throw
  /// InputError if the device has an obstacle.
  virtual int default_chains(const TargetDefinition& target, const Layout& layout,
                             const Hardware& hardware) const = 0;

  virtual std::unique_ptr<Backend> make_backend(const BackendSetup& setup) const = 0;
};

/// If the module cannot be loaded, a stand-in is returned, which gives the reason as the obstacle
/// of every device.
const CudaModule& cuda_module();

}  // namespace mchmc::detail

/// The one function that the module exports.
extern "C" const mchmc::detail::CudaModule* mchmc_cuda_module(mchmc::detail::KeepBytes keep);
