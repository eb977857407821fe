#include "host/backend/gpu/loaded_kernel.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "cuda/device/check.hpp"
#include "host/backend/gpu/nvrtc.hpp"

namespace mchmc::detail {
namespace {

/// The compiler may load the last numbers of shared memory together with what follows them.
constexpr std::size_t kWidestLoad = 16;

/// A function of the driver. The runtime finds it, so that nothing links to the driver's library.
template <class Function>
Function* driver_function(const char* name) {
  void* address = nullptr;
  cudaDriverEntryPointQueryResult found{};
#if CUDART_VERSION >= 12050
  constexpr unsigned kInterfaceVersion = 12000;
  const cudaError_t status = cudaGetDriverEntryPointByVersion(name, &address, kInterfaceVersion,
                                                              cudaEnableDefault, &found);
#else
  const cudaError_t status = cudaGetDriverEntryPoint(name, &address, cudaEnableDefault, &found);
#endif
  check_cuda(status, "find a function of the driver");
  if (address == nullptr) {
    throw RunError(fmt::format("the NVIDIA driver has no {}; update it", name));
  }
  return reinterpret_cast<Function*>(address);
}

#define MCHMC_DRIVER_FUNCTION(name) driver_function<decltype(name)>(#name)

struct Driver {
  decltype(&cuGetErrorString) describe = MCHMC_DRIVER_FUNCTION(cuGetErrorString);
  decltype(&cuModuleLoadDataEx) load = MCHMC_DRIVER_FUNCTION(cuModuleLoadDataEx);
  decltype(&cuModuleUnload) unload = MCHMC_DRIVER_FUNCTION(cuModuleUnload);
  decltype(&cuModuleGetFunction) find = MCHMC_DRIVER_FUNCTION(cuModuleGetFunction);
  decltype(&cuFuncSetAttribute) set_attribute = MCHMC_DRIVER_FUNCTION(cuFuncSetAttribute);
  decltype(&cuLaunchKernel) launch = MCHMC_DRIVER_FUNCTION(cuLaunchKernel);
};

const Driver& driver() {
  static const Driver functions;
  return functions;
}

std::string describe_result(CUresult result) {
  const char* text = nullptr;
  driver().describe(result, &text);
  return text != nullptr ? text : fmt::format("error {}", static_cast<int>(result));
}

void check_driver(CUresult result, const char* action) {
  if (result != CUDA_SUCCESS) {
    throw RunError(fmt::format("CUDA failed to {}: {}", action, describe_result(result)));
  }
}

struct Loading {
  CUresult result;
  CUmodule module;
  std::string complaint;  // the first line of the driver's log
};

Loading load_image(const std::string& image) {
  constexpr std::size_t kLogBytes = 1024;
  std::array<char, kLogBytes + 1> log = {};
  std::array options = {CU_JIT_ERROR_LOG_BUFFER, CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the driver takes the size in place of a pointer.
  std::array<void*, 2> values = {log.data(), reinterpret_cast<void*>(kLogBytes)};
  CUmodule module = nullptr;
  const CUresult result =
      driver().load(&module, image.c_str(), options.size(), options.data(), values.data());
  const std::string whole = log.data();
  return {result, module, whole.substr(0, whole.find('\n'))};
}

KeptBytes image_of(const std::string& source, int capability, KernelImage kind, KeepBytes keep) {
  const Nvrtc& nvrtc = Nvrtc::loaded();
  const std::vector<std::string> options = nvrtc.options_for(capability, kind);
  return keep(fmt::format("{} {}\n{}", nvrtc.version(), fmt::join(options, " "), source),
              [&] { return nvrtc.compile(source, options, kind); });
}

}  // namespace

// The driver makes the best machine code of PTX, even for a device that is newer than NVRTC. But it
// cannot read the PTX of an NVRTC that is newer than itself, whose machine code it can run.
LoadedKernel::LoadedKernel(const std::string& source, const char* name, int capability,
                           std::size_t shared_bytes, KeepBytes keep)
    : shared_bytes_((shared_bytes + kWidestLoad - 1) / kWidestLoad * kWidestLoad) {
  KeptBytes image = image_of(source, capability, KernelImage::kPtx, keep);
  Loading loading = load_image(image.bytes);
  if (loading.result == CUDA_ERROR_UNSUPPORTED_PTX_VERSION) {
    image = image_of(source, capability, KernelImage::kMachineCode, keep);
    loading = load_image(image.bytes);
    loading.complaint = "update the driver, or use an NVRTC that is no newer";
  }
  if (loading.result != CUDA_SUCCESS) {
    throw RunError(fmt::format("the driver refuses the code of NVRTC {} ({}){}{}",
                               Nvrtc::loaded().version(), describe_result(loading.result),
                               loading.complaint.empty() ? "" : ": ", loading.complaint));
  }
  module_.reset(loading.module);
  cache_trouble_ = std::move(image.trouble);
  check_driver(driver().find(&function_, module_.get(), name), "find a compiled kernel");
  check_driver(driver().set_attribute(function_, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES,
                                      static_cast<int>(shared_bytes_)),
               "give a kernel its shared memory");
}

void LoadedKernel::launch(int blocks, int threads, std::span<void*> arguments,
                          cudaStream_t stream) const {
  check_driver(driver().launch(function_, blocks, 1, 1, threads, 1, 1, shared_bytes_, stream,
                               arguments.data(), nullptr),
               "launch a kernel");
}

// A queued launch may still use it. These fail only after an error that was already thrown, and a
// destructor must not throw.
void LoadedKernel::Unload::operator()(CUmodule module) const {
  static_cast<void>(cudaDeviceSynchronize());
  static_cast<void>(driver().unload(module));
}

}  // namespace mchmc::detail
