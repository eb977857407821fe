#pragma once

#include <filesystem>

#include "mchmc/targets/data.hpp"

namespace mchmc::detail {

/// Reads delimited text by the rules in docs/input-files.md. Index and date columns are dropped,
/// and a column of two words becomes 0 and 1. Throws InputError with the line and the column.
NumberTable read_number_table(const std::filesystem::path& path);

/// The same, as a vector for each name of the header. A column that is no list of numbers gets a
/// fault, and is an error only for whoever asks for it.
NamedArrays read_named_columns(const std::filesystem::path& path);

}  // namespace mchmc::detail
