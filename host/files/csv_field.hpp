#pragma once

#include <string>
#include <string_view>

namespace mchmc::detail {

/// `text`, after an apostrophe if a spreadsheet would else take it for a formula.
inline std::string as_spreadsheet_text(std::string_view text) {
  return (text.find_first_of("=+-@\t\r") == 0 ? "'" : "") + std::string(text);
}

/// `text` as one field of a CSV row that stays text, quoted if it has to be.
inline std::string csv_field(std::string_view text) {
  std::string plain = as_spreadsheet_text(text);
  if (plain.find_first_of(",;\t\"\r\n#") == std::string::npos) {
    return plain;
  }
  std::string field = "\"";
  for (const char byte : plain) {
    field.append(byte == '"' ? 2 : 1, byte);
  }
  return field + '"';
}

}  // namespace mchmc::detail
