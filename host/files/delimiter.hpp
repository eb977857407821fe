#pragma once

#include <filesystem>
#include <string_view>

#include "host/files/rows.hpp"

namespace mchmc::detail {

/// The delimiter for a RowReader that leaves the most numbers and dates whole.
/// Throws InputError if the commas could as well be decimal commas in one column.
char find_delimiter(std::string_view text, const std::filesystem::path& path, Header header);

}  // namespace mchmc::detail
