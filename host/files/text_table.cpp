#include "host/files/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include <mchmc/errors.hpp>
#include "host/files/delimiter.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

/// The delimiter that Excel's line sep=; declares. The line may be quoted, or padded like a row.
std::optional<char> declared_delimiter(std::string_view first_line) {
  constexpr std::string_view kPrefix = "sep=";
  first_line.remove_prefix(first_line.starts_with('"') ? 1 : 0);
  if (first_line.size() <= kPrefix.size() ||
      lower_case(first_line.substr(0, kPrefix.size())) != kPrefix ||
      first_line.find_first_not_of("\",;\t ", kPrefix.size() + 1) != std::string_view::npos) {
    return std::nullopt;
  }
  return first_line[kPrefix.size()];
}

/// Whether the mark in a number is placed as in 1,234.
bool could_separate_thousands(std::string_view number, std::size_t mark) {
  const std::size_t first_digit = number.find_first_of("0123456789");
  return first_digit < mark && mark - first_digit <= 3 && number[first_digit] != '0' &&
         number.size() == mark + 4 && number.find_first_of("eE") == std::string_view::npos;
}

bool is_json_object(std::string_view text) {
  const std::size_t key = text.find_first_not_of(" \t\n", 1);
  return text.starts_with('{') && key != std::string_view::npos && text[key] == '"';
}

}  // namespace

TextTable::TextTable(std::filesystem::path path, Header header)
    : path_(std::move(path)), text_(read_text(path_)) {
  if (is_json_object(text_)) {
    fail("the file holds JSON, not a table; a model reads JSON from a name that ends in .json");
  }
  const std::string_view first_line = std::string_view(text_).substr(0, text_.find('\n'));
  if (const std::optional<char> declared = declared_delimiter(first_line)) {
    delimiter_ = *declared;
    text_.erase(0, first_line.size());
  } else {
    delimiter_ = find_delimiter(text_, path_, header);
  }
}

Row TextTable::split(const Comment& comment, char delimiter) const {
  Row row;
  RowReader(comment.text, delimiter, path_).next(row);
  row.line = comment.line;
  return row;
}

double TextTable::number(const Row& row, std::size_t column) {
  const double value = row.cell(column).number().value_or(NAN);
  check_number(row, column, value);
  return value;
}

void TextTable::check_number(const Row& row, std::size_t column, double value) {
  if (!std::isfinite(value)) {
    reject_cell(row, column, "a number");
  }
  const std::string_view text = row.cell(column).text;
  const std::size_t position = std::min(text.find('.'), text.find(','));
  if (position == std::string_view::npos) {
    return;
  }
  const Sighting sighting = {row.line, text, text[position] == ','};
  first_in_column_.resize(std::max(first_in_column_.size(), column + 1));
  std::optional<Sighting>& first = first_in_column_[column];
  first = first.value_or(sighting);
  if (first->has_comma != sighting.has_comma) {
    reject_marks(sighting, *first, column);
  }
  Mark& mark = sighting.has_comma ? commas_ : points_;
  mark.first = mark.first.value_or(sighting);
  mark.is_decimal = mark.is_decimal || !could_separate_thousands(text, position);
}

void TextTable::check_decimal_mark(std::size_t column) const {
  const std::optional<Sighting> own =
      column < first_in_column_.size() ? first_in_column_[column] : std::nullopt;
  if (!own || (own->has_comma ? commas_.is_decimal : points_.is_decimal || delimiter_ == ',')) {
    return;
  }
  if (const std::optional<Sighting>& other = own->has_comma ? points_.first : commas_.first) {
    reject_marks(*own, *other, column);
  }
  if (own->has_comma && delimiter_ != ';') {
    fail(own->line, column,
         fmt::format("the comma in {} could mark decimals or thousands: write decimal points, and "
                     "no thousands separators",
                     excerpt(own->text)));
  }
}

void TextTable::reject_marks(const Sighting& own, const Sighting& other, std::size_t column) const {
  const Sighting& point = own.has_comma ? other : own;
  const Sighting& comma = own.has_comma ? own : other;
  fail(own.line, column,
       fmt::format("{} on line {} has a point and {} on line {} has a comma: use one decimal "
                   "mark, and no thousands separators",
                   excerpt(point.text), point.line, excerpt(comma.text), comma.line));
}

void TextTable::reject_width(const Row& row, std::size_t width, int model_line) const {
  const std::size_t count = row.cells.size();
  fail(row.line, std::min(count, width),
       fmt::format("the row has {} {}, but line {} has {}", count, count == 1 ? "cell" : "cells",
                   model_line, width));
}

void TextTable::reject_cell(const Row& row, std::size_t column, std::string_view expected) const {
  fail(row.line, column, row.cell(column).complaint(expected));
}

std::string TextTable::place(int line) const {
  return fmt::format("{}, line {}", path_.string(), line);
}

std::string TextTable::place(int line, std::size_t column) const {
  return fmt::format("{}, column {}", place(line), column + 1);
}

void TextTable::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", path_.string(), cause));
}

void TextTable::fail(int line, std::size_t column, std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place(line, column), cause));
}

}  // namespace mchmc::detail
