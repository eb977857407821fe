#pragma once

#include <cuda.h>
#include <cuda_runtime_api.h>

#include <memory>
#include <span>
#include <string>

#include "host/backend/gpu/cuda_module.hpp"

namespace mchmc::detail {

/// A kernel that NVRTC has compiled, or the cache has kept, on the current device.
class LoadedKernel {
 public:
  /// The source must define the kernel `name` as extern "C". Throws RunError if NVRTC or the
  /// driver fails.
  LoadedKernel(const std::string& source, const char* name, int capability,
               std::size_t shared_bytes, KeepBytes keep);

  /// Each argument is given by its address.
  void launch(int blocks, int threads, std::span<void*> arguments, cudaStream_t stream) const;

  /// Why the next run must compile it again, if it must.
  const std::string& cache_trouble() const { return cache_trouble_; }

 private:
  struct Unload {
    void operator()(CUmodule module) const;
  };

  std::unique_ptr<CUmod_st, Unload> module_;
  CUfunction function_ = nullptr;
  std::size_t shared_bytes_;
  std::string cache_trouble_;
};

}  // namespace mchmc::detail
