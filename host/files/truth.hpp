#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "targets/definition.hpp"

namespace mchmc::detail {

/// The moments of `names`, in that order, from a table with the columns name, second_moment,
/// variance_of_square and optionally mean. Other columns and other names are ignored.
std::vector<TrueMoments> read_truth(const std::filesystem::path& path,
                                    const std::vector<std::string>& names);

}  // namespace mchmc::detail
