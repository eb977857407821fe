#pragma once

// NumPy's .npy and .npz files.

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "host/files/npy_header.hpp"
#include "targets/data.hpp"

namespace mchmc::detail {

using ArraysInOrder = std::vector<std::pair<std::string, NumberArray>>;

/// The array is named by the file's stem, and the fields of a structured one by their own names.
/// One of a type that cannot be read gets a fault.
ArraysInOrder read_npy(const std::filesystem::path& path);

/// The same for each member of an archive. One that is damaged gets a fault too.
ArraysInOrder read_npz(const std::filesystem::path& path);

/// Reads a matrix of finite numbers, or a vector as one row.
NumberTable read_npy_table(const std::filesystem::path& path);

}  // namespace mchmc::detail
