#pragma once

// What the text in one cell of a table stands for.

#include <optional>
#include <string>
#include <string_view>

namespace mchmc::detail {

enum class CellKind {
  kEmpty,
  kNumber,   // finite
  kMissing,  // NA, nan, inf, #DIV/0! and the like
  kDate,
  kWord,   // has a letter, and could not be a mistyped number
  kOther,  // such as 1.2.3 or 5%
};

struct Cell {
  std::string_view text;  // without blanks or quotes around it; quotes inside are still doubled
  bool quoted = false;

  CellKind kind() const;

  /// Like parse_number, and also with a decimal comma or a typeset minus sign.
  std::optional<double> number() const;

  /// What the cell holds in place of `expected`, such as "a number", for a message.
  std::string complaint(std::string_view expected) const;

  /// The text with its doubled quotes made single.
  std::string unescaped() const;
};

/// Whether `text` starts with a spreadsheet's error value, such as #N/A.
bool starts_with_error_value(std::string_view text);

}  // namespace mchmc::detail
