#pragma once

#include <filesystem>
#include <functional>

#include "mchmc/control.hpp"
#include "mchmc/job.hpp"
#include "mchmc/kit/model.hpp"
#include "mchmc/targets/definition.hpp"

namespace mchmc::detail {

bool is_model_file(const std::filesystem::path& path);

/// The function that a model file defines. It is compiled, unless the cache holds it for the same
/// contents of all its files, the same compiler and flags, and this version.
std::function<void(Model&)> load_model_file(const std::filesystem::path& path);

/// Loads the job's model file and runs its function on the data. `label` goes before its errors.
TargetDefinition define_model_file(const Job& job, const std::string& label,
                                   const std::optional<NamedArrays>& data, const Control& control);

}  // namespace mchmc::detail
