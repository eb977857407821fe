#include "host/files/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include <mchmc/errors.hpp>
#include "host/files/columns.hpp"
#include "host/files/text.hpp"

namespace mchmc::detail {
namespace {

/// Throws for the first bad cell in the file.
void require_no_fault(const std::vector<Column>& columns) {
  const Column* first = nullptr;
  for (const Column& column : columns) {
    const bool is_earlier = first == nullptr || column.fault_line < first->fault_line ||
                            (column.fault_line == first->fault_line && column.is_absent);
    if (!column.array.fault.empty() && is_earlier) {
      first = &column;
    }
  }
  if (first != nullptr) {
    throw InputError(with_clues(first->array.fault, first->array.remarks.doubts));
  }
}

NumberTable table_of(const std::filesystem::path& path, Totals totals) {
  TextTable text(path, Header::kOptional);
  const TableLayout layout = find_layout(text, Header::kOptional);
  std::vector<Column> columns = read_columns(text, layout, totals);
  require_no_fault(columns);

  NumberTable table;
  std::vector<const NumberArray*> kept;
  for (const Column& column : columns) {
    const std::string number = fmt::format("column {}", column.index + 1);
    if (column.role == ColumnRole::kDates) {
      table.remarks.notes.push_back(
          fmt::format("{}: {} holds dates, and is left out", path.string(), number));
    } else if (column.role != ColumnRole::kIndex) {
      kept.push_back(&column.array);
      table.remarks.add(remarks_on(column.name.empty() ? number : column.name, column.array));
      if (!layout.names.empty()) {
        table.column_names.push_back(column.name);
      }
    }
  }
  if (kept.empty()) {
    text.fail("the file has no column of numbers");
  }
  table.columns = static_cast<int>(kept.size());
  table.rows = kept.front()->shape.front();
  table.values.reserve(kept.size() * table.rows);
  for (int row = 0; row < table.rows; ++row) {
    for (const NumberArray* array : kept) {
      table.values.push_back(array->values[row]);
    }
  }
  return table;
}

}  // namespace

NamedArrays read_named_columns(const std::filesystem::path& path) {
  TextTable text(path, Header::kNeeded);
  const TableLayout layout = find_layout(text, Header::kNeeded);
  if (layout.names.empty()) {
    text.fail("a model finds its data by name, so the table needs a header");
  }
  NamedArrays arrays;
  for (Column& column : read_columns(text, layout, Totals::kSuspected)) {
    if (column.role == ColumnRole::kIndex || column.name.empty()) {
      continue;
    }
    if (column.role == ColumnRole::kDates) {
      column.array.fault = text.place(layout.first_data_line, column.index) +
                           ": a column of dates cannot be read as numbers";
    }
    const auto [entry, is_new] = arrays.try_emplace(column.name, std::move(column.array));
    if (!is_new) {
      entry->second.words.clear();
      entry->second.fault =
          fmt::format("{}: two columns are named {}", path.string(), excerpt(column.name));
    }
  }
  return arrays;
}

NumberTable read_number_table(const std::filesystem::path& path) {
  return table_of(path, Totals::kSuspected);
}

NumberTable read_points(const std::filesystem::path& path) {
  return table_of(path, Totals::kRuledOut);
}

}  // namespace mchmc::detail
