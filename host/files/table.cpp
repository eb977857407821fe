#include "mchmc/host/files/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "mchmc/errors.hpp"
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

/// Checks a cell, and appends its number if the column is kept.
void read_cell(TextTable& text, const Row& row, std::size_t column, const TableLayout& layout,
               WordColumns& words, std::vector<double>& values) {
  switch (layout.roles[column]) {
    case ColumnRole::kNumbers:
      if (row.line == layout.first_data_line && row.cell(column).kind() == CellKind::kWord) {
        text.reject_cell(row, column, "a number: if the line is not data, start it with #");
      }
      values.push_back(text.number(row, column));
      break;
    case ColumnRole::kTwoWords:
      values.push_back(words[column].code(text, row, column));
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

/// Calls visit(row, column) for each cell of the data, and returns the number of rows.
template <class Visit>
int for_each_cell(TextTable& text, const TableLayout& layout, Visit visit) {
  int count = 0;
  RowReader rows = text.rows();
  for (Row row; rows.next(row);) {
    if (row.line >= layout.first_data_line) {
      text.check_width(row, layout.roles.size(), layout.model_line);
      for (std::size_t column = 0; column < layout.roles.size(); ++column) {
        visit(row, column);
      }
      ++count;
    }
  }
  text.check_decimal_commas();
  return count;
}

bool is_total_label(const Cell& cell) {
  const std::string word = cell.text.size() < 12 ? lower_case(cell.text) : "";
  return word == "total" || word == "totals" || word == "grand total" || word == "sum";
}

/// Runs read(), unless the array already has a fault, and keeps its error as one.
template <class Read>
void noting_fault(NumberArray& array, Read read) {
  try {
    if (array.fault.empty()) {
      read();
    }
  } catch (const InputError& error) {
    array.fault = error.what();
  }
}

void swap_zeros_and_ones(std::vector<double>& values, std::size_t first, std::size_t stride) {
  for (std::size_t i = first; i < values.size(); i += stride) {
    values[i] = 1 - values[i];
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
  table.rows = for_each_cell(text, layout, [&](const Row& row, std::size_t column) {
    read_cell(text, row, column, layout, words, table.values);
  });

  std::size_t kept = 0;
  for (std::size_t column = 0; column < layout.roles.size(); ++column) {
    if (!is_kept(layout.roles[column])) {
      continue;
    }
    if (words.contains(column) && words[column].is_reversed(text, layout.first_data_line, column)) {
      swap_zeros_and_ones(table.values, kept, table.columns);
    }
    if (!layout.names.empty()) {
      table.column_names.push_back(layout.names[column]);
    }
    ++kept;
  }
  return table;
}

NamedArrays read_named_columns(const std::filesystem::path& path) {
  TextTable text(path);
  const TableLayout layout = find_layout(text);
  if (layout.names.empty()) {
    text.fail("a model finds its data by name, so the table needs a header");
  }
  WordColumns words;
  std::vector<NumberArray> columns(layout.roles.size());
  int last_line = 0;
  std::pair<int, std::size_t> labelled_total = {-1, 0};  // its line and column
  const int rows = for_each_cell(text, layout, [&](const Row& row, std::size_t column) {
    noting_fault(columns[column],
                 [&] { read_cell(text, row, column, layout, words, columns[column].values); });
    if (is_total_label(row.cell(column))) {
      labelled_total = {row.line, column};
    }
    last_line = row.line;
  });
  // Its label sits in a column that nobody reads, so nothing else would notice such a row.
  if (labelled_total.first == last_line) {
    text.fail(last_line, labelled_total.second,
              "the last row looks like a total of the others: remove it, or start it with #");
  }

  NamedArrays arrays;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    NumberArray& array = columns[column];
    array.shape = {rows};
    noting_fault(array, [&] {
      if (layout.roles[column] == ColumnRole::kDates) {
        text.fail(layout.first_data_line, column, "a column of dates cannot be read as numbers");
      }
      if (words.contains(column) &&
          words[column].is_reversed(text, layout.first_data_line, column)) {
        swap_zeros_and_ones(array.values, 0, 1);
      }
    });
    if (layout.roles[column] != ColumnRole::kIndex &&
        !arrays.emplace(layout.names[column], std::move(array)).second) {
      arrays[layout.names[column]].fault =
          fmt::format("two columns are named {}", excerpt(layout.names[column]));
    }
  }
  return arrays;
}

}  // namespace mchmc::detail
