#include <dlfcn.h>
#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/backend/gpu/cuda_module.hpp"
#include "host/files/installation.hpp"
#include "host/models/cache.hpp"

namespace mchmc::detail {
namespace {

class AbsentCuda final : public CudaModule {
 public:
  explicit AbsentCuda(std::string reason) : reason_(std::move(reason)) {}

  std::optional<std::string> obstacle(int /*device*/) const override { return reason_; }
  std::optional<std::string> compiler_obstacle(int /*device*/) const override { return reason_; }
  std::string versions(int /*device*/) const override { refuse(); }
  bool has_driver() const override { return false; }
  int device_count() const override { return 0; }
  int current_device() const override { return 0; }

  int default_chains(const TargetDefinition& /*target*/, const Layout& /*layout*/,
                     const Hardware& /*hardware*/) const override {
    refuse();
  }

  std::unique_ptr<Backend> make_backend(const BackendSetup& /*setup*/) const override { refuse(); }

 private:
  [[noreturn]] void refuse() const { throw InputError("CUDA cannot be used: " + reason_); }

  std::string reason_;
};

/// The module is never unloaded, since CUDA's own exit handlers call into it.
const CudaModule& load_cuda_module() {
#ifdef MCHMC_CUDA_MODULE
  const std::filesystem::path path = library_path().parent_path() / MCHMC_CUDA_MODULE;
  void* handle = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = handle == nullptr ? nullptr : dlsym(handle, "mchmc_cuda_module");
  if (entry != nullptr) {
    return *reinterpret_cast<decltype(&mchmc_cuda_module)>(entry)(keep_bytes);
  }
  const char* remedy = std::filesystem::exists(path)
                           ? "install the CUDA runtime, or add its folder to LD_LIBRARY_PATH"
                           : "install mchmc again";
  static const AbsentCuda absent(
      fmt::format("the CUDA back end could not be loaded ({}); {}", dlerror(), remedy));
#else
  static const AbsentCuda absent(
      "this build has no CUDA back end; install the CUDA Toolkit, delete build/ and build again");
#endif
  return absent;
}

}  // namespace

const CudaModule& cuda_module() {
  static const CudaModule& loaded = load_cuda_module();
  return loaded;
}

}  // namespace mchmc::detail
