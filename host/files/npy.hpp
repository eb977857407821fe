#pragma once

// NumPy's .npy format.

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "mchmc/targets/data.hpp"

namespace mchmc::detail {

/// Reads a matrix, or a vector as one row, of finite 32- or 64-bit floats or signed integers.
NumberTable read_npy_table(const std::filesystem::path& path);

/// The bytes that precede the values of an array in C order. `dtype` is NumPy's, such as "<f4".
std::string npy_header(std::string_view dtype, const std::vector<std::int64_t>& shape);

}  // namespace mchmc::detail
