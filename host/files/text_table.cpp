#include "mchmc/host/files/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/delimiter.hpp"
#include "mchmc/host/files/text.hpp"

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

/// Whether the comma in a number is placed as in 1,234.
bool could_separate_thousands(std::string_view number, std::size_t comma) {
  const std::size_t first_digit = number.find_first_of("0123456789");
  return first_digit < comma && comma - first_digit <= 3 && number[first_digit] != '0' &&
         number.size() == comma + 4 && number.find_first_of("eE") == std::string_view::npos;
}

}  // namespace

TextTable::TextTable(std::filesystem::path path) : path_(std::move(path)), text_(read_text(path_)) {
  const std::string_view first_line = std::string_view(text_).substr(0, text_.find('\n'));
  if (const std::optional<char> declared = declared_delimiter(first_line)) {
    delimiter_ = *declared;
    text_.erase(0, first_line.size());
  } else {
    delimiter_ = find_delimiter(text_, path_);
  }
  commas_are_decimal_ = delimiter_ == ';';
}

double TextTable::number(const Row& row, std::size_t column) {
  const Cell cell = row.cell(column);
  const std::optional<double> value = cell.number();
  if (!value || !std::isfinite(*value)) {
    reject_cell(row, column, "a number");
  }
  if (!first_point_ && cell.text.find('.') != std::string_view::npos) {
    first_point_ = {row.line, column, cell.text};
  }
  if (const std::size_t comma = cell.text.find(','); comma != std::string_view::npos) {
    first_comma_ = first_comma_.value_or(Sighting{row.line, column, cell.text});
    commas_are_decimal_ = commas_are_decimal_ || !could_separate_thousands(cell.text, comma);
  }
  if (first_point_ && first_comma_) {
    fail(row.line, column,
         fmt::format("{} on line {} has a point and {} on line {} has a comma: use one decimal "
                     "mark, and no thousands separators",
                     excerpt(first_point_->text), first_point_->line, excerpt(first_comma_->text),
                     first_comma_->line));
  }
  return *value;
}

void TextTable::check_decimal_commas() const {
  if (first_comma_ && !commas_are_decimal_) {
    fail(first_comma_->line, first_comma_->column,
         fmt::format("the comma in {} could mark decimals or thousands: write decimal points, and "
                     "no thousands separators",
                     excerpt(first_comma_->text)));
  }
}

void TextTable::check_width(const Row& row, std::size_t width, int model_line) const {
  if (row.cells.size() > width || row.written_cells < width) {
    const std::size_t count = row.cells.size();
    fail(row.line, std::min(count, width),
         fmt::format("the row has {} {}, but line {} has {}", count, count == 1 ? "cell" : "cells",
                     model_line, width));
  }
}

void TextTable::reject_cell(const Row& row, std::size_t column, std::string_view expected) const {
  const Cell cell = row.cell(column);
  if (cell.kind() == CellKind::kEmpty) {
    fail(row.line, column, "the cell is empty: fill it in or remove the row");
  }
  if (cell.kind() == CellKind::kMissing) {
    fail(row.line, column,
         fmt::format("{} is a missing or non-finite value: replace it or remove the row",
                     excerpt(cell.text)));
  }
  fail(row.line, column, fmt::format("{} is not {}", excerpt(cell.text), expected));
}

void TextTable::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", path_.string(), cause));
}

void TextTable::fail(int line, std::size_t column, std::string_view cause) const {
  throw InputError(
      fmt::format("{}, line {}, column {}: {}", path_.string(), line, column + 1, cause));
}

}  // namespace mchmc::detail
