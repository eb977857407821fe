#include "host/files/text_rows.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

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

/// pandas names columns 0,1,2… by default, after an empty cell for the index.
bool is_pandas_header(const Row& row, RowSample below) {
  for (std::size_t column = 1; column < row.cells.size(); ++column) {
    if (row.cells[column].text != std::to_string(column - 1)) {
      return false;
    }
  }
  return row.cells.size() > 1 && row.cells[0].text.empty() &&
         (counts_rows(below) || role_of(below, 0) == ColumnRole::kDates);
}

/// The different words in a column, in lower case; none unless most of its cells are words.
std::set<std::string> words_in(RowSample rows, std::size_t column) {
  std::set<std::string> words;
  if (role_of(rows, column) == ColumnRole::kWords) {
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

Evidence weigh(const Row& row, RowSample below, std::size_t width) {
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
bool is_text(const Row& row, RowSample below, std::size_t width, bool after_header) {
  const auto is_word = [](const Cell& cell) { return cell.kind() == CellKind::kWord; };
  if (below.empty()) {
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
  // A name may recur among the words of its column, as y does above Y and N.
  if (std::all_of(row.cells.begin(), row.cells.end(), is_word) && names_numbers(row, below)) {
    return true;
  }
  // One name among numbers is what a typing error looks like, too.
  const std::vector<double> numbers = numbers_in(row);
  return (names >= 2 && names >= values) ||
         (numbers.size() == values && are_labels(numbers) && !are_labels(numbers_in(below[0])));
}

/// Whether a row is the header, though it names a column that is mostly empty, or not the last one.
bool is_uneven_header(const Row& row, RowSample below, std::size_t width) {
  if (row.written_cells < width || 2 * row.cells.size() <= width || !names_numbers(row, below)) {
    return false;
  }
  const RowSample rest = below.subspan(1);
  const bool years_follow =
      !rest.empty() && are_labels(numbers_in(below[0])) && !are_labels(numbers_in(rest[0]));
  return !years_follow && !names_numbers(below[0], rest);
}

/// Whether there are only words, and too many for one that is new to mark its row as text.
bool are_free_words(RowSample rows, std::size_t width) {
  bool has_many = false;
  for (std::size_t column = 0; column < width; ++column) {
    const std::size_t words = words_in(rows, column).size();
    if (words == 0) {
      return false;
    }
    has_many = has_many || words > 2;
  }
  return has_many;
}

}  // namespace

ColumnRole role_of(RowSample rows, std::size_t column) {
  int numbers = 0;
  int words = 0;
  int dates = 0;
  for (const Row& row : rows) {
    const CellKind kind = row.cell(column).kind();
    numbers += kind == CellKind::kNumber ? 1 : 0;
    words += kind == CellKind::kWord || kind == CellKind::kOther ? 1 : 0;
    dates += kind == CellKind::kDate ? 1 : 0;
  }
  if (numbers >= std::max(words, dates)) {
    return ColumnRole::kNumbers;
  }
  return dates >= words ? ColumnRole::kDates : ColumnRole::kWords;
}

bool counts_rows(RowSample rows) {
  const double start = rows.front().cell(0).number() == 0 ? 0 : 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].cell(0).number() != start + static_cast<double>(i)) {
      return false;
    }
  }
  return true;
}

bool names_numbers(const Row& row, RowSample below) {
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const auto has_number = [&](const Row& other) { return other.cell(column).number(); };
    if (row.cells[column].kind() == CellKind::kWord &&
        role_of(below, column) == ColumnRole::kNumbers &&
        std::any_of(below.begin(), below.end(), has_number)) {
      return true;
    }
  }
  return false;
}

std::size_t count_text_rows(RowSample rows, std::size_t width) {
  std::size_t count = 0;
  bool after_header = false;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const RowSample below = rows.subspan(i + 1);
    const bool full = row.cells.size() == width && !row.cells.back().text.empty();
    const bool touches_next = !below.empty() && below.front().line == row.line + 1;
    const bool text = is_text(row, below, width, after_header);
    if (row.cells.size() >= width && touches_next && !after_header &&
        are_free_words(below.subspan(1), width)) {
      return i + 1;
    }
    if (!text && (full || !numbers_in(row).empty())) {
      break;
    }
    if (!full && (!text || after_header || count < i)) {
      continue;  // part of the title if a header follows, and otherwise a bad row of data
    }
    count = i + 1;
    if (full && width == 1) {
      // Directly under one word, another is as likely a bad value as a header under a title.
      if (touches_next && row.cells[0].text.find(' ') == std::string_view::npos) {
        break;
      }
    } else {
      const bool lacks_index = row.cells.size() + 1 == width && row.cells[0].quoted;
      after_header = full || lacks_index || (touches_next && is_uneven_header(row, below, width));
    }
  }
  return count;
}

}  // namespace mchmc::detail
