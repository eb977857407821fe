#pragma once

#include <filesystem>

#include "host/models/deadline.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// Of the kit, or in Stan.
bool is_model_file(const std::filesystem::path& path);

/// A model file, which is compiled at most once. A model or a compiler that does not end is given
/// up at the deadline.
class ModelFile {
 public:
  explicit ModelFile(std::filesystem::path path) : path_(std::move(path)) {}

  /// Runs the model's function on the data. The first call compiles the file, unless the cache
  /// holds it. Later ones need neither, and change nothing here. `label` goes before the model's
  /// errors.
  TargetDefinition define(const std::string& label, const std::optional<NamedArrays>& data,
                          Deadline& deadline);

  /// Does the first call's compiling ahead of it.
  void compile(Deadline& deadline);

 private:
  /// Finds or builds the shared object, and keeps it once `use` has accepted it.
  void obtain(const std::function<void(const std::filesystem::path&)>& use, Deadline& deadline);

  std::filesystem::path path_;
  std::string object_;                          // the bytes of the shared object, once there is one
  std::vector<std::filesystem::path> folders_;  // in which it can be written, to be loaded
};

}  // namespace mchmc::detail
