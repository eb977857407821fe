#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>

#include "targets/data.hpp"

namespace mchmc::detail {

/// Throws InputError for a syntax error, a repeated key or more than 64 levels of nesting.
nlohmann::ordered_json read_json(const std::filesystem::path& path);

/// Reads Stan's data format: an object of numbers and rectangular nested lists of them, with Inf
/// and NaN quoted or bare. Lists may also hold words. Anything else gets a fault.
NamedArrays read_named_arrays(const std::filesystem::path& path);

/// The same with no limit on their number, for a file that a run wrote.
NamedArrays read_all_named_arrays(const std::filesystem::path& path);

}  // namespace mchmc::detail
