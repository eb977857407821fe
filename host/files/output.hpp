#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace mchmc::detail {

/// A file that appears whole or not at all. Failures throw RunError and spare an old file.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Discards what was appended, unless it was committed.
  ~AtomicFile();

  /// Not buffered, so pass large pieces.
  void append(std::string_view bytes);

  /// For a file that is not written in order. It does not mix with append().
  void write_at(std::int64_t offset, std::string_view bytes);

  /// Puts the file on the disk under its name. Call it once, last.
  void commit();

 private:
  void discard() noexcept;
  [[noreturn]] void fail();

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
  std::int64_t appended_ = 0;
};

/// Returns false, with errno set, unless all the bytes were written.
bool write_all(int descriptor, std::int64_t offset, std::string_view bytes);

/// Removes what AtomicFiles of killed processes left in a folder that is now ours alone.
void remove_temporaries(const std::filesystem::path& folder);

/// Writes through an AtomicFile.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// Creates the folder and writes a trial file, so that a run does not fail only at its end.
/// Throws InputError.
void prepare_folder(const std::filesystem::path& folder);

}  // namespace mchmc::detail
