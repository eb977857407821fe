#include "mchmc/host/files/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>

#include "mchmc/host/files/text.hpp"

namespace mchmc::detail {
namespace {

using Rows = std::span<const Row>;

/// A row of the commonest width; of two widths that tie, the greater.
const Row& model_row(Rows rows) {
  std::map<std::size_t, int> votes;
  const Row* model = &rows.front();
  for (const Row& row : rows) {
    const int count = ++votes[row.cells.size()];
    const int most = votes[model->cells.size()];
    if (count > most || (count == most && row.cells.size() > model->cells.size())) {
      model = &row;
    }
  }
  return *model;
}

/// Decided by the majority, so that a message blames the odd cell and not the others.
ColumnRole role_of(Rows rows, std::size_t column) {
  int numbers = 0;
  int words = 0;
  int dates = 0;
  for (const Row& row : rows) {
    const CellKind kind = row.cell(column).kind();
    numbers += kind == CellKind::kNumber ? 1 : 0;
    words += kind == CellKind::kWord ? 1 : 0;
    dates += kind == CellKind::kDate ? 1 : 0;
  }
  if (numbers >= std::max(words, dates)) {
    return ColumnRole::kNumbers;
  }
  return dates >= words ? ColumnRole::kDates : ColumnRole::kTwoWords;
}

std::vector<double> numbers_in(const Row& row) {
  std::vector<double> numbers;
  for (const Cell& cell : row.cells) {
    if (const std::optional<double> number = cell.number()) {
      numbers.push_back(*number);
    }
  }
  return numbers;
}

/// Whether numbers could name columns: rising years, or three or more that rise in equal steps.
bool are_labels(const std::vector<double>& numbers) {
  bool years = !numbers.empty();
  bool equal_steps = numbers.size() >= 3;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    years = years && numbers[i] == std::round(numbers[i]) && std::abs(numbers[i] - 2000) <= 100;
    if (i > 0) {
      const double step = numbers[i] - numbers[i - 1];
      if (!(step > 0)) {
        return false;
      }
      equal_steps = equal_steps && std::abs(step - (numbers[1] - numbers[0])) < 1e-9 * step;
    }
  }
  return years || equal_steps;
}

/// Whether the first column counts the rows from 0 or from 1.
bool counts_rows(Rows rows) {
  const double start = rows.front().cell(0).number() == 0 ? 0 : 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].cell(0).number() != start + static_cast<double>(i)) {
      return false;
    }
  }
  return true;
}

/// pandas names columns 0,1,2… by default, after an empty cell for the index.
bool is_pandas_header(const Row& row, Rows below) {
  for (std::size_t column = 1; column < row.cells.size(); ++column) {
    if (row.cells[column].text != std::to_string(column - 1)) {
      return false;
    }
  }
  return row.cells.size() > 1 && row.cells[0].text.empty() &&
         (counts_rows(below) || role_of(below, 0) == ColumnRole::kDates);
}

/// R leaves the index out of the header, and quotes it or counts it from 1.
bool is_short_header(const Row& row, Rows below, std::size_t width) {
  const auto is_quoted = [](const Cell& cell) { return cell.quoted; };
  const std::vector<Cell>& first = below.front().cells;
  const bool quoted_index = first[0].quoted && !std::all_of(first.begin(), first.end(), is_quoted);
  return row.cells.size() + 1 == width &&
         (quoted_index || (below.size() > 1 && counts_rows(below)));
}

/// The different words in a column, in lower case; none unless most of its cells are words.
std::set<std::string> words_in(Rows rows, std::size_t column) {
  std::set<std::string> words;
  if (role_of(rows, column) == ColumnRole::kTwoWords) {
    for (const Row& row : rows) {
      words.insert(lower_case(row.cell(column).text));
    }
  }
  return words;
}

/// How many cells of a row speak for its being text, and how many for its being data.
struct Evidence {
  std::size_t names = 0;
  std::size_t values = 0;
};

Evidence weigh(const Row& row, Rows below, std::size_t width) {
  Evidence evidence;
  std::size_t second_words = 0;  // above a column of one word: a name, or the column's other word
  const std::size_t lacking = width - std::min(width, row.cells.size());
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const CellKind kind = row.cells[column].kind();
    if (kind != CellKind::kWord) {
      evidence.values += kind == CellKind::kEmpty || kind == CellKind::kOther ? 0 : 1;
      continue;
    }
    const std::string word = lower_case(row.cells[column].text);
    const std::set<std::string> words = words_in(below, column);
    if (words.contains(word) || (lacking > 0 && words_in(below, column + lacking).contains(word))) {
      ++evidence.values;
    } else {
      ++(words.size() == 1 ? second_words : evidence.names);
    }
  }
  (evidence.values > 0 ? evidence.values : evidence.names) += second_words;
  return evidence;
}

/// Whether a row is a header or part of a title. `after_header` makes the test stricter.
bool is_text(const Row& row, Rows below, std::size_t width, bool after_header) {
  if (below.empty()) {
    const auto is_word = [](const Cell& cell) { return cell.kind() == CellKind::kWord; };
    return !after_header && std::all_of(row.cells.begin(), row.cells.end(), is_word);
  }
  if (row.cells.size() == width && is_pandas_header(row, below)) {
    return true;
  }
  const auto [names, values] = weigh(row, below, width);
  if (names == 0 || values == 0 || after_header) {
    return names > 0 && values == 0;
  }
  if (row.cells.size() != width) {
    return names >= values || row.cells[0].kind() == CellKind::kWord;
  }
  // One name among numbers is what a typing error looks like, too.
  const std::vector<double> numbers = numbers_in(row);
  return (names >= 2 && names >= values) ||
         (numbers.size() == values && are_labels(numbers) && !are_labels(numbers_in(below[0])));
}

/// The number of rows that the title and the header take.
std::size_t count_text_rows(Rows rows, std::size_t width) {
  std::size_t count = 0;
  bool after_header = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const bool full = row.cells.size() == width && !row.cells.back().text.empty();
    const bool text = is_text(row, rows.subspan(i + 1), width, after_header);
    if (!text && (full || !numbers_in(row).empty())) {
      break;
    }
    if (!full && (!text || after_header || count < i)) {
      continue;  // part of the title if a header follows, and otherwise a bad row of data
    }
    count = i + 1;
    if (full && width == 1) {
      // Directly under one word, another is as likely a bad value as a header under a title.
      const bool touches_next = count < rows.size() && rows[count].line == row.line + 1;
      if (touches_next && row.cells[0].text.find(' ') == std::string_view::npos) {
        break;
      }
    } else {
      after_header = full || (row.cells.size() + 1 == width && row.cells[0].quoted);
    }
  }
  return count;
}

/// Checks that a first column without a name could be an index, since it is then dropped.
void check_index(const TextTable& table, Rows data) {
  for (const Row& row : data) {
    const std::optional<double> number = row.cell(0).number();
    if (number && *number != std::round(*number)) {
      table.fail(row.line, 0,
                 "the column has no name, like an index, but holds " + excerpt(row.cell(0).text) +
                     ": name it or remove it");
    }
  }
}

/// Takes the names from the last row of text, unless that is a title.
void apply_header(const TextTable& table, const Row& header, Rows data, TableLayout& layout) {
  const std::size_t width = layout.roles.size();
  if (is_short_header(header, data, width)) {
    layout.names.emplace_back();
  } else if (header.cells.size() != width) {
    const bool set_apart = data.front().line > header.line + 1;
    if (header.cells.size() == 1 || table.delimiter() == kBlanks || set_apart) {
      return;
    }
    table.check_width(data.front(), header.cells.size(), header.line);
    if (header.cells.size() > width) {
      table.reject_cell(data.front(), width, "a number");
    }
    table.check_width(header, width, layout.model_line);
  }
  for (const Cell& cell : header.cells) {
    layout.names.push_back(cell.unescaped());
  }
  layout.names.resize(width);
  if (layout.names[0].empty() || layout.names[0] == "Unnamed: 0") {
    check_index(table, data);
    layout.roles[0] = ColumnRole::kIndex;
  }
}

}  // namespace

TableLayout find_layout(const TextTable& table) {
  const std::vector<Row> sample = table.rows().sample();
  const Rows rows = sample;
  if (rows.empty()) {
    table.fail("the file has no rows of numbers");
  }
  const std::size_t usual_width = model_row(rows.subspan(rows.size() / 2)).cells.size();
  const std::size_t text_rows = count_text_rows(rows, usual_width);
  const Rows data = rows.subspan(text_rows);
  if (data.empty()) {
    table.fail("the file has no rows of numbers");
  }

  // A header has a vote, so that under it the odd one of two rows gets the blame.
  const bool header_fits =
      text_rows > 0 && rows[text_rows - 1].cells.size() == data[0].cells.size();
  const Row& model = model_row(header_fits ? rows.subspan(text_rows - 1) : data);
  TableLayout layout;
  layout.first_data_line = data.front().line;
  layout.model_line = model.line;
  for (std::size_t column = 0; column < model.cells.size(); ++column) {
    layout.roles.push_back(role_of(data, column));
  }
  if (text_rows > 0) {
    apply_header(table, rows[text_rows - 1], data, layout);
  }
  return layout;
}

}  // namespace mchmc::detail
