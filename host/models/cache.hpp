#pragma once

// Compiled models on a disk that many machines may share.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mchmc::detail {

/// A private folder to compile in, which is removed at the end.
class Workshop {
 public:
  /// It lies in the first of these folders that can hold it. Throws RunError if none can.
  explicit Workshop(const std::vector<std::filesystem::path>& parents);
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;
  ~Workshop();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// The objects of one model file, for the present flags and version. An object's name is a digest
/// of its sources and one of its compiler, and it ends in a checksum. The cache may be absent or
/// read-only, and no failure of it is an error.
class ModelCache {
 public:
  /// The path must be absolute.
  explicit ModelCache(const std::filesystem::path& model);

  /// The whole object that the present compiler made of the present sources.
  std::optional<std::filesystem::path> find() const;

  /// The same from any compiler, for a machine that has none that works.
  std::optional<std::filesystem::path> find_from_any_compiler() const;

  /// For a Workshop. The cache comes first, so that an object can be linked into it.
  std::vector<std::filesystem::path> places_to_compile() const;

  /// Keeps an object of a workshop, unless a source has changed since its compiler began. A whole
  /// object is never replaced: on NFS that would take it from other machines that have it open.
  void publish(const std::filesystem::path& object,
               const std::vector<std::filesystem::path>& sources,
               std::filesystem::file_time_type began) const;

 private:
  std::vector<std::filesystem::path> listed_sources() const;
  std::string prefix_for(const std::vector<std::filesystem::path>& sources) const;

  std::optional<std::filesystem::path> folder_;
  std::string recipe_;  // also the name of the file that lists the sources
  std::string suffix_;
};

}  // namespace mchmc::detail
