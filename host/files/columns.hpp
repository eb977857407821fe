#pragma once

// The one pass over a table's rows. A bad cell spoils only its own column.

#include <limits>
#include <string>
#include <vector>

#include "host/files/layout.hpp"
#include "targets/data.hpp"

namespace mchmc::detail {

struct Column {
  std::size_t index;  // in the file
  std::string name;
  ColumnRole role;
  NumberArray array = {};                            // without values for dates and an index
  int fault_line = std::numeric_limits<int>::max();  // if a line is to blame
  bool is_absent = false;  // from that line, which may explain the faults of other columns
};

enum class Totals { kSuspected, kRuledOut };

/// Throws InputError only for a row whose cells cannot be matched with the columns.
std::vector<Column> read_columns(TextTable& table, const TableLayout& layout, Totals totals);

}  // namespace mchmc::detail
