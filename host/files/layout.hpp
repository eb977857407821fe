#pragma once

// Tells the title and the header of a table from its data, by its first rows.

#include <string>
#include <vector>

#include "host/files/text_rows.hpp"
#include "host/files/text_table.hpp"

namespace mchmc::detail {

struct TableLayout {
  int first_data_line = 0;
  int header_line = 0;          // 0 without one
  int model_line = 0;           // a row of the usual width, for messages
  std::size_t usual_width = 0;  // most rows leave any further columns empty
  std::vector<ColumnRole> roles;
  std::vector<std::string> names;  // one a column, or none
  std::vector<std::string> notes;  // on what is left out
};

/// A row in doubt counts as data, so that reading it fails instead of its being dropped.
TableLayout find_layout(const TextTable& table, Header need);

}  // namespace mchmc::detail
