#pragma once

#include <filesystem>
#include <string>

namespace mchmc::detail {

/// Turns the bytes of a file into UTF-8 with \n line ends and no byte-order mark.
/// Throws InputError, naming `path`, if they are not text.
std::string decode_text(std::string bytes, const std::filesystem::path& path);

/// The bytes if they are UTF-8, and else what they mean in Windows-1252.
std::string utf8_of(std::string bytes);

void append_utf8(std::string& text, char32_t code);

}  // namespace mchmc::detail
