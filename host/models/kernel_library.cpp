#include "host/models/kernel_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <map>
#include <mutex>

#include <mchmc/errors.hpp>
#include "host/backend/cpu/cpu_backend.hpp"
#include "host/files/open_file.hpp"
#include "host/models/cache.hpp"
#include "host/models/compiler.hpp"

namespace mchmc::detail {

/// kernel_prelude.hpp with its headers, which the build writes out.
extern const char kKernelPrelude[];

namespace {

using Kernels = std::shared_ptr<const LoopKernel>;

/// Twenty times what the largest source should take.
constexpr double kMostSecondsForKernels = 60;

Kernels load_kernels(const std::filesystem::path& object, Precision precision, InstructionSet set) {
  void* handle = dlopen(object.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) {
    throw RunError(fmt::format("the generated code could not be loaded: {}", dlerror()));
  }
  const std::shared_ptr<void> library(handle, dlclose);
  using Entry = const LoopKernel* (*)(const void* functions);
  const auto entry = reinterpret_cast<Entry>(dlsym(handle, "mchmc_kernels"));
  if (entry == nullptr) {
    throw RunError("the compiler's output does not hold the generated code");
  }
  return {library, entry(library_functions_of(precision, set))};
}

Kernels build_kernels(const std::string& loops, Precision precision, InstructionSet set,
                      const Control& control) {
  const std::string source =
      fmt::format("#define MCHMC_SCALAR {}\n{}\nnamespace mchmc::detail::generated {{\n{}}}\n",
                  precision == Precision::kFloat ? "float" : "double", kKernelPrelude, loops);
  const std::vector<std::string> command = kernel_compiler_command(set);
  const ModelCache cache(source, command);
  const auto compile = [&](const std::filesystem::path& object) {
    const std::filesystem::path file = object.parent_path() / "kernels.cpp";
    OpenFile(file).write_at(0, source);
    Deadline deadline(kMostSecondsForKernels, control);
    compile_kernels(command, file, object, deadline);
    return std::vector<std::filesystem::path>();
  };
  if (const std::optional<std::filesystem::path> kept = cache.find()) {
    try {
      return load_kernels(*kept, precision, set);
    } catch (const RunError&) {
      // Another kind of machine may have built it.
    }
  }
  std::optional<Workshop> workshop;
  return load_kernels(cache.build(workshop, compile), precision, set);
}

struct BuiltKernels {
  std::string source;
  std::mutex mutex;
  std::map<std::pair<Precision, InstructionSet>, Kernels> variants;
};

}  // namespace

KernelMaker kernel_maker(std::string source) {
  const auto built = std::make_shared<BuiltKernels>();
  built->source = std::move(source);
  return [built](Precision precision, InstructionSet set, const Control* control) {
    const std::lock_guard lock(built->mutex);
    Kernels& kernels = built->variants[{precision, set}];
    if (!kernels) {
      kernels =
          build_kernels(built->source, precision, set, control != nullptr ? *control : Control());
    }
    return kernels;
  };
}

}  // namespace mchmc::detail
