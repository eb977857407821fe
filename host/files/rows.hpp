#pragma once

// Splits delimited text into rows of cells, which view the text.

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "host/files/cell.hpp"

namespace mchmc::detail {

/// The delimiter of aligned text: any run of spaces and tabs.
constexpr char kBlanks = ' ';
/// The delimiter of a file with one column.
constexpr char kNoDelimiter = '\n';

/// A reader that finds columns by name needs a header, which settles what is else in doubt.
enum class Header { kOptional, kNeeded };

struct Row {
  int line = 0;
  std::vector<Cell> cells;        // up to the last one that holds something; never none
  std::size_t written_cells = 0;  // with the empty ones at the end

  /// Empty beyond the end of the row.
  Cell cell(std::size_t column) const { return column < cells.size() ? cells[column] : Cell{}; }
};

/// A line that starts with #.
struct Comment {
  int line;
  std::string_view text;  // after the #
};

/// Follows RFC 4180, and skips comments and empty rows. A quote that does not enclose a whole cell
/// is ordinary text.
class RowReader {
 public:
  /// `path` is for messages. It and `text` must outlive the reader.
  RowReader(std::string_view text, char delimiter, const std::filesystem::path& path)
      : rest_(text), delimiter_(delimiter), path_(path) {}

  /// Fills `row` and reuses its memory. Returns false at the end of the text.
  bool next(Row& row);

  /// Reads enough rows to judge the form of a table by.
  std::vector<Row> sample();

  /// Those that have been skipped so far.
  const std::vector<Comment>& comments() const { return comments_; }

 private:
  void read_line(Row& row);
  std::optional<Cell> read_quoted_cell();
  Cell read_plain_cell();
  std::size_t skip_padding(std::size_t position) const;
  bool ends_cell(char byte) const;

  std::string_view rest_;
  char delimiter_;
  const std::filesystem::path& path_;
  int line_ = 1;
  std::vector<Comment> comments_;
};

}  // namespace mchmc::detail
