#pragma once

#include <string>
#include <string_view>

namespace mchmc::detail {

/// `text` as one field of a CSV row, quoted if it has to be.
inline std::string csv_field(std::string_view text) {
  if (text.find_first_of(",\"\r\n") == std::string_view::npos) {
    return std::string(text);
  }
  std::string field = "\"";
  for (const char byte : text) {
    field.append(byte == '"' ? 2 : 1, byte);
  }
  return field + '"';
}

}  // namespace mchmc::detail
