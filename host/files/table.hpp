#pragma once

// Delimited text, by the rules in docs/input-files.md. Errors name the line and the column.

#include <filesystem>

#include "targets/data.hpp"

namespace mchmc::detail {

/// A vector for each name of the header. A column that is no list of numbers gets a fault, and is
/// an error only for whoever asks for it.
NamedArrays read_named_columns(const std::filesystem::path& path);

/// All columns but an index and dates. A column of two words becomes 0 and 1.
NumberTable read_number_table(const std::filesystem::path& path);

/// The same for rows that are points and not cases, so that none is suspected of being a total.
NumberTable read_points(const std::filesystem::path& path);

}  // namespace mchmc::detail
