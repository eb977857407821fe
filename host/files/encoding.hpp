#pragma once

#include <filesystem>
#include <string>

namespace mchmc::detail {

/// Turns the bytes of a file into UTF-8 with \n line ends and no byte-order mark.
/// Throws InputError, naming `path`, if they are not text.
std::string decode_text(std::string bytes, const std::filesystem::path& path);

}  // namespace mchmc::detail
