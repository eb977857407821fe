#include "host/files/columns.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <mchmc/errors.hpp>
#include "host/files/suspect_rows.hpp"
#include "host/files/text.hpp"
#include "host/files/words.hpp"

namespace mchmc::detail {
namespace {

/// Runs check(), unless the column already has a fault, and keeps its error as one.
template <class Check>
void noting_fault(Column& column, int line, Check check) {
  try {
    if (column.array.fault.empty()) {
      check();
    }
  } catch (const InputError& error) {
    column.array.fault = error.what();
    column.fault_line = std::min(column.fault_line, line);
  }
}

class ColumnReader {
 public:
  ColumnReader(TextTable& table, const TableLayout& layout) : table_(table), layout_(layout) {
    for (std::size_t index = 0; index < layout.roles.size(); ++index) {
      const std::string name = layout.names.empty() ? "" : layout.names[index];
      columns_.push_back({index, name, layout.roles[index]});
    }
  }

  void add(const Row& row) {
    if (rows_ == 0) {
      starts_with_text_ = has_text_for_numbers(row);
    }
    ++rows_;
    widest_ = std::max(widest_, std::min(row.cells.size(), columns_.size()));
    const std::size_t sound = sound_cells(row);
    for (Column& column : columns_) {
      if (column.index >= sound && column.array.fault.empty()) {
        column.is_absent = true;
        noting_fault(column, row.line, [&] { reject_width(row); });
      }
      read_cell(row, column);
    }
  }

  std::vector<std::span<const double>> numbers() const {
    std::vector<std::span<const double>> spans;
    for (const Column& column : columns_) {
      if (column.role == ColumnRole::kNumbers) {
        spans.emplace_back(column.array.values);
      }
    }
    return spans;
  }

  std::vector<Column> finish() && {
    // Delimiters at the end of the header make no columns, unless something stands below them.
    while (columns_.size() > std::max(widest_, layout_.usual_width) &&
           columns_.back().name.empty()) {
      columns_.pop_back();
    }
    for (Column& column : columns_) {
      column.array.shape = {rows_};
      if (column.role == ColumnRole::kWords && column.array.fault.empty()) {
        column.array = std::move(coders_[column.index]).finish({rows_});
      }
      noting_fault(column, column.fault_line, [&] { table_.check_decimal_mark(column.index); });
      if (starts_with_text_ && column.fault_line == layout_.first_data_line &&
          !column.array.fault.empty()) {
        column.array.fault += "; if the line is not data, such as a row of units, start it with #";
      }
    }
    return std::move(columns_);
  }

 private:
  bool has_text_for_numbers(const Row& row) const {
    return std::any_of(columns_.begin(), columns_.end(), [&](const Column& column) {
      const CellKind kind = row.cell(column.index).kind();
      const bool is_text = kind == CellKind::kWord || kind == CellKind::kOther;
      return column.role == ColumnRole::kNumbers && is_text;
    });
  }

  bool has_number_for_text(const Row& row) const {
    return std::any_of(columns_.begin(), columns_.end(), [&](const Column& column) {
      const bool is_of_text =
          column.role == ColumnRole::kWords || column.role == ColumnRole::kDates;
      return is_of_text && row.cell(column.index).number();
    });
  }

  [[noreturn]] void reject_width(const Row& row) const {
    if (row.cells.size() >= layout_.usual_width && row.written_cells < columns_.size()) {
      table_.reject_width(row, columns_.size(), layout_.header_line);
    }
    table_.reject_width(row, layout_.usual_width, layout_.model_line);
  }

  /// How many of the row's cells are there, and surely in their own columns.
  std::size_t sound_cells(const Row& row) const {
    const std::size_t width = columns_.size();
    if (row.cells.size() > width) {
      // A remark at the end may hold the delimiter. Anywhere else, it would shift other cells.
      if (columns_.back().role == ColumnRole::kNumbers && width == layout_.usual_width) {
        reject_width(row);
      }
      if (row.cell(width - 1).kind() != CellKind::kWord || has_number_for_text(row)) {
        reject_width(row);
      }
      return width - 1;
    }
    const bool is_shifted = row.written_cells > width && columns_.back().name.empty() &&
                            row.cells.size() > layout_.usual_width;
    // Between blanks, any number of the row could be the one that is absent.
    const bool may_have_gap = table_.delimiter() == kBlanks &&
                              row.cells.size() < layout_.usual_width &&
                              columns_[row.cells.size()].role == ColumnRole::kNumbers;
    if (is_shifted || may_have_gap) {
      reject_width(row);
    }
    return row.written_cells;
  }

  void read_cell(const Row& row, Column& column) {
    const Cell cell = row.cell(column.index);
    if (column.role == ColumnRole::kWords) {
      WordCoder& coder = coders_[column.index];
      coder.add(cell, [&] { return table_.place(row.line, column.index); });
      if (coder.has_fault()) {
        column.fault_line = std::min(column.fault_line, row.line);
      }
      return;
    }
    if (column.role == ColumnRole::kNumbers) {
      column.array.values.push_back(cell.number().value_or(NAN));
    }
    noting_fault(column, row.line, [&] { check_cell(row, column); });
  }

  void check_cell(const Row& row, const Column& column) {
    const Cell cell = row.cell(column.index);
    if (column.role == ColumnRole::kNumbers) {
      table_.check_number(row, column.index, column.array.values.back());
    } else if (column.role == ColumnRole::kDates && cell.kind() != CellKind::kDate) {
      table_.reject_cell(row, column.index, "a date, as the rest of the column is");
    } else if (const double number = cell.number().value_or(0);
               column.role == ColumnRole::kIndex && std::abs(number - std::round(number)) > 0) {
      table_.fail(row.line, column.index,
                  "the column has no name, like an index, but holds " + excerpt(cell.text) +
                      ": name it or remove it");
    }
  }

  TextTable& table_;
  const TableLayout& layout_;
  std::vector<Column> columns_;
  std::map<std::size_t, WordCoder> coders_;
  int rows_ = 0;
  bool starts_with_text_ = false;
  std::size_t widest_ = 0;
};

}  // namespace

std::vector<Column> read_columns(TextTable& table, const TableLayout& layout, Totals totals) {
  ColumnReader reader(table, layout);
  TotalFinder finder(table, layout);
  RowReader rows = table.rows();
  for (Row row; rows.next(row);) {
    if (row.line >= layout.first_data_line) {
      reader.add(row);
      finder.add(row);
    }
  }

  Remarks remarks = {.codings = {}, .notes = layout.notes, .doubts = {}};
  if (const std::optional<std::string> doubt = doubt_comments(table, layout, rows.comments())) {
    remarks.doubts.push_back(*doubt);
  }
  const std::optional<Suspicion> total =
      totals == Totals::kSuspected ? finder.find(reader.numbers()) : std::nullopt;
  if (total && !total->is_certain) {
    remarks.doubts.push_back(total->message);
  }
  std::vector<Column> columns = std::move(reader).finish();
  for (Column& column : columns) {
    if (total && total->is_certain) {
      column.array = {column.array.shape, {}, total->message};
    }
    column.array.remarks = remarks;
  }
  return columns;
}

}  // namespace mchmc::detail
