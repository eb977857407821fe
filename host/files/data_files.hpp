#pragma once

// A job's data: files, each read by the ending of its name, and arrays in memory, all joined.

#include <filesystem>
#include <vector>

#include <mchmc/variables.hpp>
#include "targets/data.hpp"

namespace mchmc::detail {

/// What a file is read as if its name does not end in .json, .npy or .npz.
enum class OtherFiles { kTables, kJson };

/// Throws InputError if an array's shape does not fit its values. `label` names them all.
NamedArrays checked_arrays(const DataArrays& arrays, const std::string& label);

/// Throws InputError if two sources have a name in common.
NamedArrays read_data_arrays(const std::vector<std::filesystem::path>& files, OtherFiles others,
                             const DataArrays& in_memory = {});

/// Tables, vectors and matrices, side by side. Those in memory come last, in the order of their
/// names.
NumberTable read_data_table(const std::vector<std::filesystem::path>& files,
                            const DataArrays& in_memory = {});

}  // namespace mchmc::detail
