#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mchmc::detail {

/// Of any one array, and of a chain's whole workspace: offsets in a warp's tile fit 31 bits.
inline constexpr std::int64_t kMostEntries = 50'000'000;

/// Throws InputError for a shape that is negative or too large.
int size_of(const std::vector<int>& shape);

/// Such as "a vector of 8".
std::string describe(const std::vector<int>& shape);

/// Such as "[2,0]", for the flat index of an entry. Any words stand for the first index.
std::string subscript(const std::vector<int>& shape, int flat_index, int first_index = 0,
                      const std::vector<std::string>& words = {});

}  // namespace mchmc::detail
