#include "host/files/cell.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

constexpr std::string_view kTypesetMinus = "−";

constexpr auto kMissingWords = std::to_array<std::string_view>(
    {"na", "n/a", "n.a.", "<na>", "null", "none", "missing", "?", "-", "--", "."});

constexpr auto kErrorValues = std::to_array<std::string_view>(
    {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"});

constexpr auto kMonths =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                     "august", "september", "october", "november", "december"});

// 9 stands for one or two digits, Y for four and M for the name of a month.
constexpr auto kDateShapes = std::to_array<std::string_view>(
    {"Y-9-9", "Y/9/9", "Y.9.9", "9-9-Y", "9/9/Y", "9.9.Y", "9/9/9", "9-M-Y", "9-M-9", "9 M Y",
     "M 9, Y", "M 9 Y", "Y-9", "M Y", "M-Y", "M-9"});

bool is_lower_letter(char byte) {
  return byte >= 'a' && byte <= 'z';
}

bool is_month(std::string_view word) {
  const auto starts_with_word = [&](std::string_view month) { return month.starts_with(word); };
  return word.size() >= 3 && std::any_of(kMonths.begin(), kMonths.end(), starts_with_word);
}

/// Lower-case text in the notation of kDateShapes.
std::string shape_of(std::string_view text) {
  std::string shape;
  while (!text.empty()) {
    const auto in_run = is_digit(text[0]) ? is_digit : is_lower_letter;
    const std::size_t length = std::find_if_not(text.begin(), text.end(), in_run) - text.begin();
    const std::string_view run = text.substr(0, std::max<std::size_t>(length, 1));
    if (is_digit(run[0])) {
      shape += length <= 2 ? '9' : (length == 4 ? 'Y' : '?');
    } else {
      shape += is_month(run) ? "M" : run;
    }
    text.remove_prefix(run.size());
  }
  return shape;
}

bool is_date(std::string_view lower) {
  const std::string shape = shape_of(lower);
  const std::size_t time = std::min(shape.find(" 9:9"), shape.find("t9:9"));
  const std::string_view day = std::string_view(shape).substr(0, time);
  return std::find(kDateShapes.begin(), kDateShapes.end(), day) != kDateShapes.end();
}

bool is_word(std::string_view lower) {
  // Beyond ASCII, UTF-8 keeps its symbols and punctuation under the lead bytes 0xC2 and 0xE2.
  const auto starts_letter = [](char byte) {
    const auto code = static_cast<unsigned char>(byte);
    return is_lower_letter(byte) || (code > 0xC2 && code != 0xE2);
  };
  const bool starts_as_number = lower.find_first_of("+-.0123456789") == 0;
  const bool letters_for_digits = lower.find_first_not_of("ol.,0123456789") == std::string::npos &&
                                  std::any_of(lower.begin(), lower.end(), is_digit);
  return std::any_of(lower.begin(), lower.end(), starts_letter) && !starts_as_number &&
         !letters_for_digits;
}

}  // namespace

CellKind Cell::kind() const {
  if (text.empty()) {
    return CellKind::kEmpty;
  }
  if (const std::optional<double> value = number()) {
    return std::isfinite(*value) ? CellKind::kNumber : CellKind::kMissing;
  }
  const std::string lower = lower_case(text);
  if (starts_with_error_value(text) ||
      std::find(kMissingWords.begin(), kMissingWords.end(), lower) != kMissingWords.end()) {
    return CellKind::kMissing;
  }
  if (is_date(lower)) {
    return CellKind::kDate;
  }
  return is_word(lower) ? CellKind::kWord : CellKind::kOther;
}

std::optional<double> Cell::number() const {
  if (const std::optional<double> value = parse_number(text)) {
    return value;
  }
  std::string plain(text);
  if (plain.starts_with(kTypesetMinus)) {
    plain.replace(0, kTypesetMinus.size(), 1, '-');
  }
  const std::size_t comma = plain.find(',');
  if (comma != std::string::npos && comma > 0 && is_digit(plain[comma + 1])) {
    plain[comma] = '.';
  }
  return parse_number(plain);
}

std::string Cell::complaint(std::string_view expected) const {
  if (kind() == CellKind::kEmpty) {
    return "the cell is empty: fill it in or remove the row";
  }
  if (kind() == CellKind::kMissing) {
    return excerpt(text) + " is a missing or non-finite value: replace it or remove the row";
  }
  return excerpt(text) + " is not " + std::string(expected);
}

std::string Cell::unescaped() const {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); i += quoted && text[i] == '"' ? 2 : 1) {
    plain += text[i];
  }
  return plain;
}

bool starts_with_error_value(std::string_view text) {
  const auto starts_text = [&](std::string_view value) { return text.starts_with(value); };
  return std::any_of(kErrorValues.begin(), kErrorValues.end(), starts_text);
}

}  // namespace mchmc::detail
