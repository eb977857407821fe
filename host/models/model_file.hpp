#pragma once

#include <filesystem>
#include <functional>

#include "mchmc/kit/model.hpp"

namespace mchmc::detail {

bool is_model_file(const std::filesystem::path& path);

/// The function that a model file defines. It is compiled, unless the cache holds it for the same
/// contents of all its files, the same compiler and flags, and this version.
std::function<void(Model&)> load_model_file(const std::filesystem::path& path);

}  // namespace mchmc::detail
