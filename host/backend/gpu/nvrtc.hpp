#pragma once

// NVIDIA's run-time compiler. It is loaded on demand, since a machine that can run kernels need not
// have it.

#include <optional>
#include <string>
#include <vector>

namespace mchmc::detail {

enum class KernelImage { kPtx, kMachineCode };

class Nvrtc {
 public:
  /// Throws RunError, with a remedy, if the library cannot be loaded.
  static const Nvrtc& loaded();

  std::string version() const;

  /// For a device of this compute capability, such as 80. A device that is newer than NVRTC gets
  /// the code of the newest that it knows.
  std::vector<std::string> options_for(int capability, KernelImage image) const;

  /// Throws RunError with the compiler's first error.
  std::string compile(const std::string& source, const std::vector<std::string>& options,
                      KernelImage image) const;

 private:
  Nvrtc();
  void load_builtins() const;

  template <class... Arguments>
  int call(const char* function, Arguments... arguments) const;
  template <class... Arguments>
  void require(const char* function, Arguments... arguments) const;
  std::string read(void* program, const std::string& what) const;

  void* library_ = nullptr;
};

}  // namespace mchmc::detail
