#pragma once

// Files for tests: a temporary folder to write in, and data that is not in the repository.

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

namespace mchmc::testing {

/// A new temporary folder, removed with its contents at the end.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "mchmc-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot create " + name);
    }
    path_ = name;
  }

  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::filesystem::path& path() const { return path_; }

  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Creates or replaces a file, and returns its path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view contents) const {
    std::filesystem::path file = path_ / name;
    std::filesystem::create_directories(file.parent_path());
    std::filesystem::remove(file);  // truncating instead makes some file systems flush
    if (!(std::ofstream(file, std::ios::binary) << contents << std::flush)) {
      throw std::runtime_error("cannot write " + file.string());
    }
    return file;
  }

 private:
  std::filesystem::path path_;
};

/// A file under the folder that MCHMC_DATA_DIR names, if it is there. Tests skip without it.
inline std::optional<std::filesystem::path> data_file(std::string_view relative) {
  const char* folder = std::getenv("MCHMC_DATA_DIR");
  if (folder == nullptr) {
    return std::nullopt;
  }
  std::filesystem::path file = std::filesystem::path(folder) / relative;
  if (!std::filesystem::exists(file)) {
    return std::nullopt;
  }
  return file;
}

}  // namespace mchmc::testing
