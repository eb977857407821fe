#pragma once

#include <optional>
#include <vector>

#include "cuda/device/buffer.hpp"
#include "host/backend/gpu/kernel_source.hpp"
#include "host/backend/gpu/loaded_kernel.hpp"
#include "host/backend/gpu/sizing.hpp"
#include "host/backend/memory.hpp"

namespace mchmc::detail {

/// Why no kernel can be compiled for this device, or nothing if one can.
std::optional<std::string> obstacle_to_compiling(int device, KeepBytes keep);

/// The setback of a general kernel that stands in, for this reason.
Setbacks falling_back(const std::exception& cause);

/// The kernels that are compiled for one back end, each when it is first launched. They take the
/// steps, and evaluate a generated model. All else is too rare to repay compiling.
template <class T>
class SpecialisedKernels {
 public:
  SpecialisedKernels(const BackendSetup& setup, int lanes, const DeviceSize& device,
                     KeepBytes keep);

  /// What they need beside the table of this view.
  std::vector<MemoryUse> memory(const EnsembleView<T>& view) const;

  /// Returns false if the general kernel must apply the operation.
  bool launch(EnsembleView<T> view, const Operation& operation, cudaStream_t stream);

  /// Takes the settings from the target's reals, for the next launch.
  void adopt_settings(std::span<const double> reals);

  const Setbacks& setbacks() const { return setbacks_; }

 private:
  struct Entry {
    KernelVariant variant;
    std::optional<LoadedKernel> kernel;  // none if it failed, and the general one stands in
  };

  std::optional<KernelVariant> variant_for(const EnsembleView<T>& view,
                                           const Operation& operation) const;
  const Entry& entry_for(const KernelVariant& variant);
  std::size_t scratch_size(const EnsembleView<T>& view) const;

  KernelJob job_;
  DeviceSize device_;
  KeepBytes keep_;
  bool may_fall_back_;
  Placement placement_;                   // for steps
  std::optional<DeviceProgram> program_;  // until its constants are on the device for good
  bool is_uploaded_ = false;
  DeviceBuffer<T> reals_;
  DeviceBuffer<int> integers_;
  DeviceBuffer<T> scratch_;
  std::vector<Entry> entries_;
  Setbacks setbacks_;
};

}  // namespace mchmc::detail
