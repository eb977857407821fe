#pragma once

// The files of --data, each read by the ending of its name, and joined.

#include <filesystem>
#include <vector>

#include "targets/data.hpp"

namespace mchmc::detail {

/// What a file is read as if its name does not end in .json, .npy or .npz.
enum class OtherFiles { kTables, kJson };

/// Throws InputError if two files have a name in common.
NamedArrays read_data_arrays(const std::vector<std::filesystem::path>& files, OtherFiles others);

/// Tables, and NumPy's vectors and matrices, side by side.
NumberTable read_data_table(const std::vector<std::filesystem::path>& files);

}  // namespace mchmc::detail
