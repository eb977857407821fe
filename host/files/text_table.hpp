#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/files/rows.hpp"

namespace mchmc::detail {

/// A file of delimited text, before any meaning is given to its rows and columns.
class TextTable {
 public:
  TextTable(std::filesystem::path path, Header header);
  TextTable(const TextTable&) = delete;
  TextTable& operator=(const TextTable&) = delete;

  const std::filesystem::path& path() const { return path_; }
  char delimiter() const { return delimiter_; }

  /// Starts at the top. The reader and its cells view this table.
  RowReader rows() const { return {text_, delimiter_, path_}; }

  /// The cells that a comment would have as a row. There may be none.
  Row split(const Comment& comment, char delimiter) const;

  /// Fails unless the cell is a finite number, with the decimal mark of those above it.
  double number(const Row& row, std::size_t column);

  /// The same for a cell that has been parsed, to NaN if it is no number.
  void check_number(const Row& row, std::size_t column, double value);

  /// Call after the last number: fails if the column's mark could as well separate thousands.
  void check_decimal_mark(std::size_t column) const;

  /// Fails because `row` does not have `width` cells, as the row on `model_line` has.
  [[noreturn]] void reject_width(const Row& row, std::size_t width, int model_line) const;

  /// Fails with what the cell holds in place of `expected`, such as "a number".
  [[noreturn]] void reject_cell(const Row& row, std::size_t column,
                                std::string_view expected) const;

  /// The start of a message. Columns count from 0 here, and from 1 in the message.
  std::string place(int line) const;
  std::string place(int line, std::size_t column) const;

  /// These throw InputError.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(int line, std::size_t column, std::string_view cause) const;

 private:
  /// A number with a point or a comma.
  struct Sighting {
    int line = 0;
    std::string_view text;
    bool has_comma = false;
  };

  /// What the whole file shows of points, or of commas.
  struct Mark {
    std::optional<Sighting> first;
    bool is_decimal = false;  // somewhere it cannot separate thousands
  };

  [[noreturn]] void reject_marks(const Sighting& own, const Sighting& other,
                                 std::size_t column) const;

  std::filesystem::path path_;
  std::string text_;
  char delimiter_ = kNoDelimiter;
  std::vector<std::optional<Sighting>> first_in_column_;
  Mark points_;
  Mark commas_;
};

}  // namespace mchmc::detail
