#include "host/files/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

constexpr std::size_t kMaxCellsInRow = 10'000'000;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

}  // namespace

bool RowReader::next(Row& row) {
  row.cells.clear();
  while (row.cells.empty() && !rest_.empty()) {
    rest_.remove_prefix(skip_padding(0));
    if (rest_.starts_with('#') && !starts_with_error_value(rest_)) {
      const std::string_view comment = rest_.substr(0, rest_.find('\n'));
      comments_.push_back({line_, comment.substr(1)});
      rest_.remove_prefix(comment.size());
    } else {
      read_line(row);
    }
    if (!rest_.empty()) {
      rest_.remove_prefix(1);
      ++line_;
    }
  }
  return !row.cells.empty();
}

std::vector<Row> RowReader::sample() {
  constexpr std::size_t kMostRows = 200;
  constexpr std::size_t kFewestRows = 8;
  constexpr std::size_t kEnoughCells = 100'000;
  std::vector<Row> rows;
  std::size_t cells = 0;
  Row row;
  while (rows.size() < (cells < kEnoughCells ? kMostRows : kFewestRows) && next(row)) {
    cells += row.cells.size();
    rows.push_back(row);
  }
  return rows;
}

void RowReader::read_line(Row& row) {
  row.line = line_;
  while (true) {
    const std::optional<Cell> quoted = read_quoted_cell();
    row.cells.push_back(quoted ? *quoted : read_plain_cell());
    if (row.cells.size() > kMaxCellsInRow) {
      throw InputError(fmt::format("{}, line {}: the row has more than {} cells", path_.string(),
                                   row.line, kMaxCellsInRow));
    }
    rest_.remove_prefix(skip_padding(0));
    if (rest_.empty() || rest_.front() == '\n') {
      break;
    }
    if (delimiter_ != kBlanks) {
      rest_.remove_prefix(skip_padding(1));
    }
  }
  row.written_cells = row.cells.size();
  // A lone "" is how pandas writes a missing value in a table of one column.
  const bool lone_quoted_cell = row.written_cells == 1 && row.cells[0].quoted;
  while (!lone_quoted_cell && !row.cells.empty() && row.cells.back().text.empty()) {
    row.cells.pop_back();
  }
}

std::optional<Cell> RowReader::read_quoted_cell() {
  if (!rest_.starts_with('"')) {
    return std::nullopt;
  }
  std::size_t closing = rest_.find('"', 1);
  while (closing != std::string_view::npos && rest_.substr(closing).starts_with("\"\"")) {
    closing = rest_.find('"', closing + 2);
  }
  if (closing == std::string_view::npos) {
    return std::nullopt;
  }
  const std::size_t after = delimiter_ == kBlanks ? closing + 1 : skip_padding(closing + 1);
  if (after < rest_.size() && !ends_cell(rest_[after])) {
    return std::nullopt;
  }
  const std::string_view text = rest_.substr(1, closing - 1);
  line_ += static_cast<int>(std::count(text.begin(), text.end(), '\n'));
  rest_.remove_prefix(after);
  return Cell{trim(text), true};
}

Cell RowReader::read_plain_cell() {
  std::size_t length = 0;
  while (length < rest_.size() && !ends_cell(rest_[length])) {
    ++length;
  }
  const Cell cell{trim(rest_.substr(0, length)), false};
  rest_.remove_prefix(length);
  return cell;
}

std::size_t RowReader::skip_padding(std::size_t position) const {
  while (position < rest_.size() &&
         (rest_[position] == ' ' || (rest_[position] == '\t' && delimiter_ != '\t'))) {
    ++position;
  }
  return position;
}

bool RowReader::ends_cell(char byte) const {
  return byte == delimiter_ || byte == '\n' || (byte == '\t' && delimiter_ == kBlanks);
}

}  // namespace mchmc::detail
