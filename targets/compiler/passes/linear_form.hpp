#pragma once

// An array as data, plus data times a few values of the model.

#include <optional>

#include "targets/compiler/graph/graph.hpp"

namespace mchmc::detail {

/// Row i is offsets[i], plus coefficients[i]·values[entries[i]] for each column.
struct LinearForm {
  struct Column {
    View values;
    std::vector<int> entries;  // none if all rows read the first value
    std::vector<double> coefficients;
  };

  std::vector<double> offsets;
  std::vector<Column> columns;
};

/// Of scales·(minuend − subtrahend). Whatever is not linear becomes a column's values. Nothing, if
/// the data is not finite or the form would be too large.
std::optional<LinearForm> linear_form_of(const View& minuend, const View& subtrahend,
                                         std::vector<double> scales);

}  // namespace mchmc::detail
