#pragma once

// A user's data, as the host's readers hand it to a target.

#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace mchmc::detail {

/// What a user should hear about how the inputs were read.
struct Remarks {
  std::map<std::string, std::vector<std::string>> codings;  // each column's words, by their numbers
  std::vector<std::string> notes;
  std::vector<std::string> doubts;  // that a row was wrongly kept or dropped; each is a warning
};

/// A rectangle of finite numbers, stored row by row.
struct NumberTable {
  std::vector<std::string> column_names;  // empty without a header
  int rows = 0;
  int columns = 0;
  std::vector<double> values;

  double at(int row, int column) const {
    return values[static_cast<std::size_t>(row) * columns + column];
  }
};

/// Finite numbers with the last index running fastest. A scalar has an empty shape.
struct NumberArray {
  std::vector<int> shape;
  std::vector<double> values;
  std::string fault = {};  // why a column of a table is no list of numbers, for whoever asks for it
};

using NamedArrays = std::map<std::string, NumberArray>;

}  // namespace mchmc::detail
