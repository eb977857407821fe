#pragma once

#include <filesystem>
#include <string>

namespace mchmc::detail {

/// An object that keeps the order of its keys is slow to search, and so may have only so many.
enum class KeyLimit { kUsual, kNone };

/// Throws InputError with the line and the column unless `text` is JSON that repeats no key and
/// keeps to the limits on nesting and on the keys of an object.
void check_json_syntax(const std::string& text, const std::filesystem::path& path,
                       KeyLimit limit = KeyLimit::kUsual);

}  // namespace mchmc::detail
