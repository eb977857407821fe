#include "host/models/stan_file.hpp"

#include <fmt/format.h>

#include "host/files/text.hpp"

namespace mchmc::detail {

bool is_stan_file(const std::filesystem::path& path) {
  return extension_of(path) == ".stan";
}

std::shared_ptr<const stan::Program> read_stan_file(const std::filesystem::path& path) {
  const auto read_include = [&](const stan::SourceFile& includer, const std::string& name) {
    // Packages for R begin a name with a slash, and mean it from the program's folder.
    const std::filesystem::path relative = std::filesystem::path(name).relative_path();
    const std::filesystem::path beside = std::filesystem::path(includer.name).parent_path();
    for (const auto& file : {beside / name, path.parent_path() / relative}) {
      std::error_code ignored;
      if (std::filesystem::is_regular_file(file, ignored)) {
        const bool is_empty = std::filesystem::is_empty(file, ignored);
        return stan::SourceFile{file.string(), is_empty ? "" : read_text(file)};
      }
    }
    throw InputError(
        fmt::format("there is no file '{}' beside this one, or beside the program", name));
  };
  return stan::read_program({path.string(), read_text(path)}, read_include);
}

}  // namespace mchmc::detail
