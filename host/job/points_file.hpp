#pragma once

#include <filesystem>

#include "targets/definition.hpp"

namespace mchmc::detail {

/// Unconstrained points from a table or a .npy file, a row each. A header that names the target's
/// coordinates may have them in any order. Throws InputError.
NumberTable read_points_file(const std::filesystem::path& path, const TargetDefinition& target);

}  // namespace mchmc::detail
