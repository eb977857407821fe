#pragma once

#include <filesystem>
#include <string>

namespace mchmc::detail {

/// Throws InputError with the line and the column unless `text` is JSON that repeats no key and
/// keeps to the limits on nesting and on the keys of an object.
void check_json_syntax(const std::string& text, const std::filesystem::path& path);

}  // namespace mchmc::detail
