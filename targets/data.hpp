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

  /// Takes in those of the others that are new.
  void add(const Remarks& others);
};

/// A rectangle of finite numbers, stored row by row.
struct NumberTable {
  std::vector<std::string> column_names;  // empty without a header
  int rows = 0;
  int columns = 0;
  std::vector<double> values;
  Remarks remarks = {};

  double at(int row, int column) const {
    return values[static_cast<std::size_t>(row) * columns + column];
  }
};

/// Numbers, which need not be finite, with the last index running fastest. A scalar has an empty
/// shape. The fault and the remarks concern only whoever reads the array.
struct NumberArray {
  std::vector<int> shape;
  std::vector<double> values;
  std::string fault = {};               // why it cannot be read as numbers
  std::vector<std::string> words = {};  // that the values count from 0; a fault may go with them
  Remarks remarks = {};                 // on its file
};

using NamedArrays = std::map<std::string, NumberArray>;

/// What to tell whoever reads the array: the remarks on its file, and the coding of any words.
Remarks remarks_on(const std::string& name, const NumberArray& array, int first_index = 0);

/// Such as "y[2] is NaN", for the first entry that is not finite. Empty if there is none.
std::string first_non_finite(const std::string& name, const NumberArray& array,
                             int first_index = 0);

/// Throws InputError if the array has a fault, or an entry that is not finite.
void require_finite_numbers(const std::string& name, const NumberArray& array);

/// The first few, with commas between them, for a message.
std::string some_of(std::vector<std::string> names);

/// An error's message, followed by a line for each remark that may explain it.
std::string with_clues(std::string message, const std::vector<std::string>& clues);

}  // namespace mchmc::detail
