#include "host/backend/gpu/nvrtc.hpp"

#include <cuda_runtime_api.h>
#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include <mchmc/errors.hpp>
#include "host/backend/environment.hpp"

namespace mchmc::detail {
namespace {

/// Where NVRTC may be: wherever the loader looks, and beside the CUDA runtime that is in use.
std::vector<std::string> places_of_nvrtc() {
  if (std::string named(environment("MCHMC_NVRTC")); !named.empty()) {
    return {named};
  }
  const std::string name = fmt::format("libnvrtc.so.{}", CUDART_VERSION / 1000);
  std::vector<std::string> places = {name};
  Dl_info runtime{};
  if (dladdr(reinterpret_cast<void*>(&cudaGetDeviceCount), &runtime) != 0) {
    places.push_back(std::filesystem::path(runtime.dli_fname).replace_filename(name));
  }
  return places;
}

std::string first_error_in(const std::string& log) {
  const std::size_t error = log.find("error");
  const std::size_t line = error == std::string::npos ? 0 : log.rfind('\n', error) + 1;
  return log.substr(line, log.find('\n', line) - line);
}

}  // namespace

/// Every function of NVRTC returns 0 or the number of an error. So none of its headers is needed.
template <class... Arguments>
int Nvrtc::call(const char* function, Arguments... arguments) const {
  void* address = dlsym(library_, function);
  if (address == nullptr) {
    throw RunError(fmt::format("the library that should be NVRTC has no {}", function));
  }
  return reinterpret_cast<int (*)(Arguments...)>(address)(arguments...);
}

template <class... Arguments>
void Nvrtc::require(const char* function, Arguments... arguments) const {
  if (const int error = call(function, arguments...); error != 0) {
    throw RunError(fmt::format("{} failed with error {}", function, error));
  }
}

Nvrtc::Nvrtc() {
  std::string first_failure;
  for (const std::string& place : places_of_nvrtc()) {
    library_ = dlopen(place.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library_ != nullptr) {
      load_builtins();
      return;
    }
    first_failure = first_failure.empty() ? dlerror() : first_failure;
  }
  throw RunError(
      fmt::format("NVRTC could not be loaded ({}); install it, or name its library in MCHMC_NVRTC",
                  first_failure));
}

/// NVRTC opens this library by its name alone. In NVIDIA's wheel of 13.0 it does not look in its
/// own folder, but it takes one that is loaded already.
void Nvrtc::load_builtins() const {
  if (Dl_info own{}; dladdr(dlsym(library_, "nvrtcVersion"), &own) != 0) {
    const std::string name = "libnvrtc-builtins.so." + version();
    dlopen(std::filesystem::path(own.dli_fname).replace_filename(name).c_str(),
           RTLD_NOW | RTLD_LOCAL);
  }
}

const Nvrtc& Nvrtc::loaded() {
  static const Nvrtc nvrtc;
  return nvrtc;
}

std::string Nvrtc::version() const {
  int major = 0;
  int minor = 0;
  require("nvrtcVersion", &major, &minor);
  return fmt::format("{}.{}", major, minor);
}

std::vector<std::string> Nvrtc::options_for(int capability, KernelImage image) const {
  int count = 0;
  require("nvrtcGetNumSupportedArchs", &count);
  std::vector<int> known(count);
  require("nvrtcGetSupportedArchs", known.data());
  std::erase_if(known, [&](int architecture) { return architecture > capability; });
  if (known.empty()) {
    throw RunError(fmt::format("NVRTC {} cannot compile for compute capability {}.{}", version(),
                               capability / 10, capability % 10));
  }
  // A float's quotient and root then err by up to two units of the last place, and need no
  // correction.
  return {fmt::format("-arch={}_{}", image == KernelImage::kPtx ? "compute" : "sm",
                      std::ranges::max(known)),
          "-std=c++20",
          "-default-device",
          "-prec-div=false",
          "-prec-sqrt=false",
          "-w"};
}

std::string Nvrtc::read(void* program, const std::string& what) const {
  std::size_t size = 0;
  require(("nvrtcGet" + what + "Size").c_str(), program, &size);
  std::string bytes(size, '\0');
  require(("nvrtcGet" + what).c_str(), program, bytes.data());
  return bytes;
}

std::string Nvrtc::compile(const std::string& source, const std::vector<std::string>& options,
                           KernelImage image) const {
  const char* const* no_headers = nullptr;
  void* created = nullptr;
  require("nvrtcCreateProgram", &created, source.c_str(), "kernel.cu", 0, no_headers, no_headers);
  const std::shared_ptr<void> program(
      created, [this](void* finished) { call("nvrtcDestroyProgram", &finished); });

  std::vector<const char*> words;
  words.reserve(options.size());
  for (const std::string& option : options) {
    words.push_back(option.c_str());
  }
  const int error =
      call("nvrtcCompileProgram", program.get(), static_cast<int>(words.size()), words.data());
  if (error != 0) {
    const std::string log = read(program.get(), "ProgramLog");
    throw RunError(fmt::format("NVRTC {} could not compile a kernel: {}", version(),
                               first_error_in(log.substr(0, log.find('\0')))));
  }
  return read(program.get(), image == KernelImage::kPtx ? "PTX" : "CUBIN");
}

}  // namespace mchmc::detail
