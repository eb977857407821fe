#include "host/files/installation.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

constexpr const char* kAPublicHeader = "mchmc/model.hpp";

}  // namespace

std::filesystem::path library_path() {
  // The loader knows which file holds any of the library's constants.
  Dl_info info{};
  dladdr(kAPublicHeader, &info);
  return std::filesystem::canonical(info.dli_fname);
}

std::filesystem::path include_folder() {
  // The library is in lib/, or in a folder of it such as lib/x86_64-linux-gnu/.
  const std::filesystem::path above = library_path().parent_path().parent_path();
  for (const std::filesystem::path& prefix : {above, above.parent_path()}) {
    if (std::filesystem::exists(prefix / "include" / kAPublicHeader)) {
      return prefix / "include";
    }
  }
  throw RunError(
      fmt::format("mchmc's headers are not in {}; install it again", (above / "include").string()));
}

}  // namespace mchmc::detail
