#include "host/files/delimiter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include <mchmc/errors.hpp>
#include "host/files/rows.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

/// The digits that land in numbers and dates, then the rows that are split at all.
/// Only the later rows count, since a title follows no rule.
std::pair<std::size_t, std::size_t> score(const std::vector<Row>& rows, char delimiter) {
  std::size_t digits = 0;
  std::size_t split_rows = 0;
  for (std::size_t i = rows.size() / 2; i < rows.size(); ++i) {
    const bool split = rows[i].written_cells > 1;
    split_rows += split ? 1 : 0;
    for (const Cell& cell : rows[i].cells) {
      const bool in_doubt = !cell.quoted && cell.text.find(',') != std::string_view::npos;
      const bool counts = delimiter == kNoDelimiter ? !in_doubt : split;
      if (counts && (cell.number() || cell.kind() == CellKind::kDate)) {
        digits += std::count_if(cell.text.begin(), cell.text.end(), is_digit);
      }
    }
  }
  return {digits, split_rows};
}

/// Whether a whole line, such as 1,5, could be one number or two.
bool is_one_or_two_numbers(const Row& line) {
  const Cell& cell = line.cells[0];
  return !cell.quoted && cell.text.find(',') != std::string_view::npos &&
         cell.kind() == CellKind::kNumber;
}

/// Whether a line, such as -0,5 or 1,05, is not how two whole numbers are written.
bool suggests_decimal_comma(const Row& line) {
  const std::string_view text = line.cells[0].text;
  return is_one_or_two_numbers(line) &&
         (text.starts_with("-0,") ||
          (text.find(",0") != std::string_view::npos && !text.ends_with(",0")));
}

/// Whether the lines start 1,… 2,… 3,…, as R numbers its rows.
bool are_numbered(const std::vector<Row>& lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!lines[i].cells[0].text.starts_with(fmt::format("{},", i + 1))) {
      return false;
    }
  }
  return lines.size() >= 3;
}

/// Whether a file that splits at nothing but commas is one column with decimal commas.
bool has_decimal_commas(std::vector<Row> lines, const std::filesystem::path& path, Header need) {
  const auto is_number = [](const Row& line) { return line.cells[0].number().has_value(); };
  const auto first = std::find_if(lines.begin(), lines.end(), is_number);
  const auto is_word = [](const Row& line) { return line.cells[0].kind() == CellKind::kWord; };
  const auto header = std::find_if(std::make_reverse_iterator(first), lines.rend(), is_word);
  const Cell name = header == lines.rend() ? Cell{} : header->cells[0];
  const bool is_next_to_numbers = header == std::make_reverse_iterator(first);
  lines.erase(lines.begin(), first);
  const auto numbers = std::count_if(lines.begin(), lines.end(), is_number);
  const bool names_two_columns = !name.quoted && name.text.find(',') != std::string_view::npos;
  if (2 * static_cast<std::size_t>(numbers) <= lines.size() || names_two_columns) {
    return false;
  }
  // Several words could be the title of two columns without a header.
  const bool may_be_title = !is_next_to_numbers || (need == Header::kOptional && !name.quoted);
  const bool is_title = may_be_title && name.text.find(' ') != std::string_view::npos;
  const bool is_named = !name.text.empty() && !is_title;
  if (is_named && !are_numbered(lines)) {
    return true;
  }
  const auto doubt =
      is_named ? lines.begin() : std::find_if(lines.begin(), lines.end(), suggests_decimal_comma);
  if (doubt != lines.end()) {
    throw InputError(
        fmt::format("{}, line {}: {} could be one number or two: add the first line \"sep=;\" for "
                    "one, or \"sep=,\" for two",
                    path.string(), doubt->line, excerpt(doubt->cells[0].text)));
  }
  return false;
}

/// Whether the first row names several columns, and some row has a remark after its first number.
bool has_rare_remarks(const std::vector<Row>& rows) {
  const auto has_remark = [](const Row& row) {
    return row.cells[0].number() && row.cell(1).kind() == CellKind::kWord;
  };
  return rows[0].cells.size() > 1 && std::any_of(rows.begin() + 1, rows.end(), has_remark);
}

}  // namespace

char find_delimiter(std::string_view text, const std::filesystem::path& path, Header header) {
  const std::vector<Row> lines = RowReader(text, kNoDelimiter, path).sample();
  char best = kNoDelimiter;
  auto best_score = score(lines, best);
  for (const char delimiter : {',', ';', '\t', kBlanks}) {
    const std::vector<Row> rows = RowReader(text, delimiter, path).sample();
    if (rows.empty()) {
      return delimiter;  // the file holds nothing else
    }
    const auto new_score = score(rows, delimiter);
    // Blanks also split names and dates, so they have to find more digits to win.
    const bool scores_better = delimiter == kBlanks && best != kNoDelimiter
                                   ? new_score.first > best_score.first
                                   : new_score > best_score;
    const bool is_ragged = header == Header::kNeeded && best == kNoDelimiter &&
                           delimiter != kBlanks && has_rare_remarks(rows);
    if (scores_better || is_ragged) {
      best = delimiter;
      best_score = new_score;
    }
  }
  if (best == ',' || best == kNoDelimiter) {
    if (has_decimal_commas(lines, path, header)) {
      return kNoDelimiter;
    }
    if (std::any_of(lines.begin(), lines.end(), is_one_or_two_numbers)) {
      return ',';
    }
  }
  return best;
}

}  // namespace mchmc::detail
