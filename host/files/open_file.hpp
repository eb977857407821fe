#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace mchmc::detail {

/// All of a regular file, however large. Throws InputError.
std::string read_whole(const std::filesystem::path& path);

/// A file that stays open for reading and writing, and is created if need be. Failures throw
/// RunError.
class OpenFile {
 public:
  explicit OpenFile(std::filesystem::path path);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  std::int64_t size() const;
  void read_at(std::int64_t offset, std::span<char> bytes) const;
  void write_at(std::int64_t offset, std::string_view bytes);
  void truncate(std::int64_t size);

  /// Returns when all that was written is on the disk.
  void sync();

  /// Returns false if another holds the lock. It lasts until the file is closed or the process
  /// ends. A file system without locks grants it to all.
  bool try_lock();

 private:
  void require(bool succeeded, const char* action) const;

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace mchmc::detail
