// The part of the driver API that loads and launches PTX at run time. There is no libcuda here, so
// programs reach it through cudaGetDriverEntryPointByVersion.
#include <cuda.h>

#include "api.h"
#include "settings.h"

namespace cuda_emulator {
namespace {

constexpr std::string_view kCubinMagic = "\177ELF";

/// Keeps a copy of the text, as the caller may free its own.
struct LoadedModule {
  LoadedModule(std::string_view ptx, int device) : text(ptx), module(text), device(device) {}

  const std::string text;
  Module module;
  const int device;
};

/// Handles are numbers that are never reused, so a stale one is always noticed.
struct Handles {
  std::uintptr_t last = 0;
  std::map<CUmodule, std::unique_ptr<LoadedModule>> modules;
  std::map<CUfunction, std::pair<CUmodule, Kernel*>> functions;

  template <class Handle>
  Handle next() {
    return reinterpret_cast<Handle>(++last);
  }
};

auto& handles = *new Handles;  // Never destroyed: static destructors unload modules.

/// The two APIs number their errors alike, but only the runtime has one for a launch's shape.
CUresult toResult(cudaError_t error) {
  if (error == cudaErrorInvalidConfiguration) return CUDA_ERROR_INVALID_VALUE;
  return static_cast<CUresult>(error);
}

/// The caller's buffer for messages, from among the options of a load.
class ErrorLog {
 public:
  ErrorLog(unsigned count, const CUjit_option* options, void** values) {
    require(count == 0 || (options != nullptr && values != nullptr));
    for (unsigned k = 0; k < count; ++k) {
      if (options[k] == CU_JIT_ERROR_LOG_BUFFER) {
        buffer_ = static_cast<char*>(values[k]);
      } else if (options[k] == CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES) {
        size_ = &values[k];
        capacity_ = static_cast<unsigned>(reinterpret_cast<std::uintptr_t>(values[k]));
      } else {
        stop("cuModuleLoadDataEx: unsupported option ", options[k]);
      }
    }
    write("");
  }

  /// The option that gave the capacity receives the length.
  void write(std::string_view message) const {
    if (!buffer_ || capacity_ == 0) return;
    const std::size_t length = message.copy(buffer_, capacity_ - 1);
    buffer_[length] = '\0';
    *size_ = reinterpret_cast<void*>(length);
  }

 private:
  char* buffer_ = nullptr;
  void** size_ = nullptr;
  std::size_t capacity_ = 0;
};

/// Decodes every kernel at once, as the driver compiles them all and reports what is wrong.
std::unique_ptr<LoadedModule> compile(std::string_view ptx) {
  auto loaded = std::make_unique<LoadedModule>(ptx, currentDevice());
  Module& module = loaded->module;
  if (module.architecture() > kDeviceArchitecture) {
    throw BadPtx("the target sm_", module.architecture(), " is newer than the device's sm_",
                 kDeviceArchitecture);
  }
  for (const std::string_view name : module.entries) {
    if (module.kernel(name, loaded->device).shared_bytes > deviceProperties().sharedMemPerBlock)
      throw BadPtx("entry function '", name, "' uses too much shared data");
  }
  return loaded;
}

LoadedModule& findModule(CUmodule handle) {
  require(handles.modules.contains(handle), cudaErrorInvalidResourceHandle);
  return *handles.modules.at(handle);
}

Kernel& findFunction(CUfunction handle) {
  require(handles.functions.contains(handle), cudaErrorInvalidResourceHandle);
  return *handles.functions.at(handle).second;
}

CUresult loadModule(CUmodule* handle, const void* image, unsigned option_count,
                    CUjit_option* options, void** values) {
  return toResult(driverCall(nullptr, [&] {
    require(handle != nullptr && image != nullptr);
    const ErrorLog log(option_count, options, values);
    const std::string_view text = static_cast<const char*>(image);
    require(!text.starts_with(kCubinMagic), cudaErrorNoKernelImageForDevice);
    if (settings().new_nvrtc) {
      log.write("fatal: unsupported .version: the PTX is newer than the driver");
      throw CudaError{cudaErrorUnsupportedPtxVersion};
    }
    try {
      std::unique_ptr<LoadedModule> loaded = compile(text);
      *handle = handles.next<CUmodule>();
      handles.modules[*handle] = std::move(loaded);
    } catch (const BadPtx& problem) {
      log.write(concat("fatal: ", problem.what()));
      throw CudaError{cudaErrorInvalidPtx};
    }
  }));
}

CUresult unloadModule(CUmodule handle) {
  return toResult(driverCall(nullptr, [&] {
    require(handles.modules.erase(handle) > 0, cudaErrorInvalidResourceHandle);
    std::erase_if(handles.functions,
                  [&](const auto& entry) { return entry.second.first == handle; });
  }));
}

CUresult getFunction(CUfunction* function, CUmodule module, const char* name) {
  return toResult(driverCall(nullptr, [&] {
    require(function != nullptr && name != nullptr);
    LoadedModule& loaded = findModule(module);
    require(loaded.module.entries.contains(name), cudaErrorSymbolNotFound);
    *function = handles.next<CUfunction>();
    handles.functions[*function] = {module, &loaded.module.kernel(name, loaded.device)};
  }));
}

CUresult setFunctionAttribute(CUfunction function, CUfunction_attribute attribute, int value) {
  // The two APIs number these attributes alike.
  return toResult(driverCall(nullptr, [&] {
    setAttribute(findFunction(function), static_cast<cudaFuncAttribute>(attribute), value);
  }));
}

CUresult launchFunction(CUfunction function, unsigned grid_x, unsigned grid_y, unsigned grid_z,
                        unsigned block_x, unsigned block_y, unsigned block_z, unsigned shared,
                        CUstream stream, void** arguments, void** extra) {
  if (extra) stop("cuLaunchKernel: unsupported argument 'extra'");
  return toResult(driverCall(stream, [&] {
    launch(findFunction(function), {grid_x, grid_y, grid_z}, {block_x, block_y, block_z}, shared,
           stream, arguments);
  }));
}

CUresult getErrorString(CUresult error, const char** text) {
  if (!text) return CUDA_ERROR_INVALID_VALUE;
  const auto code = static_cast<cudaError_t>(error);
  const bool known = std::string_view(cudaGetErrorName(code)).starts_with("cuda");
  *text = known ? cudaGetErrorString(code) : nullptr;
  return known ? CUDA_SUCCESS : CUDA_ERROR_INVALID_VALUE;
}

/// The declaration in cuda.h checks the signature.
template <class Declared>
void* entryPoint(Declared* function) {
  return reinterpret_cast<void*>(function);
}

void* findEntryPoint(std::string_view symbol) {
  const std::map<std::string_view, void*> entry_points = {
      {"cuModuleLoadDataEx", entryPoint<decltype(cuModuleLoadDataEx)>(loadModule)},
      {"cuModuleUnload", entryPoint<decltype(cuModuleUnload)>(unloadModule)},
      {"cuModuleGetFunction", entryPoint<decltype(cuModuleGetFunction)>(getFunction)},
      {"cuFuncSetAttribute", entryPoint<decltype(cuFuncSetAttribute)>(setFunctionAttribute)},
      {"cuLaunchKernel", entryPoint<decltype(cuLaunchKernel)>(launchFunction)},
      {"cuGetErrorString", entryPoint<decltype(cuGetErrorString)>(getErrorString)}};
  return entry_points.contains(symbol) ? entry_points.at(symbol) : nullptr;
}

}  // namespace

extern "C" cudaError_t cudaGetDriverEntryPointByVersion(const char* symbol, void** function,
                                                        unsigned version, unsigned long long flags,
                                                        cudaDriverEntryPointQueryResult* status) {
  if (flags == cudaEnablePerThreadDefaultStream) stop("unsupported per-thread default stream");
  return apiCall([&] {
    require(symbol != nullptr && version <= CUDART_VERSION);
    out(function) = findEntryPoint(symbol);
    if (!status) return;
    *status = *function ? cudaDriverEntryPointSuccess : cudaDriverEntryPointSymbolNotFound;
  });
}

}  // namespace cuda_emulator
