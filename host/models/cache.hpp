#pragma once

// Compiled models on a disk that many machines may share.

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/backend/gpu/cuda_module.hpp"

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

/// The objects of one model file or generated source, for the present flags and version. An
/// object's name is a digest of its sources and one of its compiler, and it ends in a checksum. The
/// cache may be absent or read-only, and no failure of it is an error.
class ModelCache {
 public:
  /// Compiles to this object, and returns the files that went into it.
  using Compile = std::function<std::vector<std::filesystem::path>(const std::filesystem::path&)>;

  /// The subject is the absolute path of a model file, or the whole of a generated source.
  ModelCache(std::string_view subject, const std::vector<std::string>& command);

  /// The whole object that the present compiler made of the present sources.
  std::optional<std::filesystem::path> find() const;

  /// Returns an object that lasts as long as the workshop. Where no compiler works, as on many
  /// compute nodes, that is what another one made of the same sources.
  std::filesystem::path build(std::optional<Workshop>& workshop, const Compile& compile) const;

  /// For a Workshop. The cache comes first, so that an object can be linked into it.
  std::vector<std::filesystem::path> places_to_compile() const;

 private:
  /// Keeps an object of a workshop, unless a source has changed since its compiler began. A whole
  /// object is never replaced: on NFS that would take it from other machines that have it open.
  void publish(const std::filesystem::path& object,
               const std::vector<std::filesystem::path>& sources,
               std::filesystem::file_time_type began) const;

  std::optional<std::filesystem::path> find_from_any_compiler() const;
  std::vector<std::filesystem::path> listed_sources() const;
  std::string prefix_for(const std::vector<std::filesystem::path>& sources) const;

  std::optional<std::filesystem::path> folder_;
  std::string recipe_;  // also the name of the file that lists the sources
  std::string suffix_;
};

/// A KeepBytes, in the same folder and with the same checksums. What cannot be kept there is
/// remembered as long as the process lasts.
KeptBytes keep_bytes(const std::string& recipe, const std::function<std::string()>& make);

}  // namespace mchmc::detail
