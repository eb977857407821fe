#pragma once

#include <filesystem>

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include "targets/definition.hpp"

namespace mchmc::detail {

bool is_model_file(const std::filesystem::path& path);

/// Runs the function of the job's model file on the data. The file is compiled, unless the cache
/// holds it. `label` goes before the model's errors. A model or a compiler that does not end is
/// given up soon after the job's `max_seconds`, or the control's cancel.
TargetDefinition define_model_file(const Job& job, const std::string& label,
                                   const std::optional<NamedArrays>& data, const Control& control);

}  // namespace mchmc::detail
