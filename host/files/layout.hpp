#pragma once

// Tells the title and the header of a table from its data, by its first rows.

#include <string>
#include <vector>

#include "mchmc/host/files/text_table.hpp"

namespace mchmc::detail {

enum class ColumnRole { kNumbers, kTwoWords, kDates, kIndex };

struct TableLayout {
  int first_data_line = 0;
  int model_line = 0;  // a row with the right number of cells, for messages
  std::vector<ColumnRole> roles;
  std::vector<std::string> names;  // one a column, or none
};

/// A row in doubt counts as data, so that reading it fails instead of its being dropped.
TableLayout find_layout(const TextTable& table);

}  // namespace mchmc::detail
