#pragma once

// The one place where input files are decoded.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "targets/spelling.hpp"

namespace mchmc::detail {

/// The whole of a file or a pipe. Throws InputError if it is unreadable, empty or above 1 GiB.
std::string read_bytes(const std::filesystem::path& path);

/// The file as UTF-8 with \n line ends, from UTF-8, UTF-16 or Windows-1252 with any line ends.
/// Throws InputError if it is binary, blank or R code.
std::string read_text(const std::filesystem::path& path);

/// The number that is the whole of `text`, in any locale. The words nan and inf, and numbers too
/// large for a double, give values that are not finite, so that a caller can name the cause.
std::optional<double> parse_number(std::string_view text);

/// Text from a file as a message shows it: in quotes, on one line, and cut short if it is long.
std::string excerpt(std::string_view text);

/// Unlike std::isdigit, it takes any byte and ignores the locale.
inline bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

}  // namespace mchmc::detail
