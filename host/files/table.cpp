#include "mchmc/host/files/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "mchmc/host/files/layout.hpp"
#include "mchmc/host/files/text.hpp"
#include "mchmc/host/files/text_table.hpp"

namespace mchmc::detail {
namespace {

bool is_kept(ColumnRole role) {
  return role == ColumnRole::kNumbers || role == ColumnRole::kTwoWords;
}

/// Codes a column of two words by the order in which they appear, and at the end by the alphabet.
class WordColumn {
 public:
  double code(const TextTable& text, const Row& row, std::size_t column) {
    const Cell cell = row.cell(column);
    const std::string word = lower_case(cell.text);
    const auto known = std::find(words_.begin(), words_.end(), word);
    if (known != words_.end()) {
      return static_cast<double>(known - words_.begin());
    }
    if (cell.kind() != CellKind::kWord) {
      text.reject_cell(row, column, "a word, as the rest of the column is");
    }
    if (words_.size() == 2) {
      text.fail(row.line, column,
                fmt::format("{} is a third word after {} and {}: a column holds numbers, or "
                            "exactly two words",
                            excerpt(cell.text), excerpt(words_[0]), excerpt(words_[1])));
    }
    words_.push_back(word);
    return static_cast<double>(words_.size() - 1);
  }

  /// Whether the codes must be swapped. Fails if there was only one word.
  bool is_reversed(const TextTable& text, int first_line, std::size_t column) const {
    if (words_.size() < 2) {
      text.fail(first_line, column,
                fmt::format("{} is not a number, and the column has no second word that would "
                            "make it 0 or 1",
                            excerpt(words_[0])));
    }
    return words_[0] > words_[1];
  }

 private:
  std::vector<std::string> words_;  // in lower case
};

using WordColumns = std::map<std::size_t, WordColumn>;

void append_row(TextTable& text, const Row& row, const TableLayout& layout, WordColumns& words,
                NumberTable& table) {
  text.check_width(row, layout.roles.size(), layout.model_line);
  for (std::size_t column = 0; column < layout.roles.size(); ++column) {
    switch (layout.roles[column]) {
      case ColumnRole::kNumbers:
        if (table.rows == 0 && row.cell(column).kind() == CellKind::kWord) {
          text.reject_cell(row, column, "a number: if the line is not data, start it with #");
        }
        table.values.push_back(text.number(row, column));
        break;
      case ColumnRole::kTwoWords:
        table.values.push_back(words[column].code(text, row, column));
        break;
      case ColumnRole::kDates:
        if (row.cell(column).kind() != CellKind::kDate) {
          text.reject_cell(row, column, "a date, as the rest of the column is");
        }
        break;
      case ColumnRole::kIndex:
        break;
    }
  }
  ++table.rows;
}

void swap_zeros_and_ones(NumberTable& table, std::size_t column) {
  for (std::size_t i = column; i < table.values.size(); i += table.columns) {
    table.values[i] = 1 - table.values[i];
  }
}

}  // namespace

NumberTable read_number_table(const std::filesystem::path& path) {
  TextTable text(path);
  const TableLayout layout = find_layout(text);
  NumberTable table;
  table.columns =
      static_cast<int>(std::count_if(layout.roles.begin(), layout.roles.end(), is_kept));
  if (table.columns == 0) {
    text.fail("the file has no column of numbers");
  }

  WordColumns words;
  RowReader rows = text.rows();
  for (Row row; rows.next(row);) {
    if (row.line >= layout.first_data_line) {
      append_row(text, row, layout, words, table);
    }
  }
  text.check_decimal_commas();

  std::size_t kept = 0;
  for (std::size_t column = 0; column < layout.roles.size(); ++column) {
    if (!is_kept(layout.roles[column])) {
      continue;
    }
    if (words.contains(column) && words[column].is_reversed(text, layout.first_data_line, column)) {
      swap_zeros_and_ones(table, kept);
    }
    if (!layout.names.empty()) {
      table.column_names.push_back(layout.names[column]);
    }
    ++kept;
  }
  return table;
}

}  // namespace mchmc::detail
