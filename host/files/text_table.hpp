#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "mchmc/host/files/rows.hpp"

namespace mchmc::detail {

/// A file of delimited text, before any meaning is given to its rows and columns.
class TextTable {
 public:
  explicit TextTable(std::filesystem::path path);
  TextTable(const TextTable&) = delete;
  TextTable& operator=(const TextTable&) = delete;

  char delimiter() const { return delimiter_; }

  /// Starts at the top. The reader and its cells view this table.
  RowReader rows() const { return {text_, delimiter_, path_}; }

  /// Fails unless the cell is a finite number with the same decimal mark as those read before.
  double number(const Row& row, std::size_t column);

  /// Call after the last number: fails if every comma could as well separate thousands.
  void check_decimal_commas() const;

  /// Fails unless `row` has `width` cells, as the row on `model_line` has.
  void check_width(const Row& row, std::size_t width, int model_line) const;

  /// Fails with what the cell holds in place of `expected`, such as "a number".
  [[noreturn]] void reject_cell(const Row& row, std::size_t column,
                                std::string_view expected) const;

  /// These throw InputError. Columns count from 0 here, and from 1 in the message.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(int line, std::size_t column, std::string_view cause) const;

 private:
  struct Sighting {
    int line;
    std::size_t column;
    std::string_view text;
  };

  std::filesystem::path path_;
  std::string text_;
  char delimiter_ = kNoDelimiter;
  std::optional<Sighting> first_point_;
  std::optional<Sighting> first_comma_;
  bool commas_are_decimal_ = false;
};

}  // namespace mchmc::detail
