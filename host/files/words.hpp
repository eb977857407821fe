#pragma once

// Words as numbers, by one rule for tables, JSON and NumPy's arrays.

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "host/files/cell.hpp"
#include "targets/data.hpp"

namespace mchmc::detail {

/// Numbers the words of one array in the order of the alphabet, ignoring case.
class WordCoder {
 public:
  /// Gives the start of a message, such as "a.csv, line 3, column 2".
  using Place = std::function<std::string()>;

  void add(const Cell& cell, const Place& place);

  /// Whether the words so far cannot stand for 0 and 1.
  bool has_fault() const { return !fault_.empty(); }

  /// The array has a fault unless there are exactly two words, and no words if a value is missing.
  NumberArray finish(std::vector<int> shape) &&;

 private:
  void check_new(const Cell& cell, const Place& place);

  std::map<std::string, int> spellings_;  // numbered as they first appear
  std::vector<std::string> first_two_;    // words, in lower case
  std::vector<double> values_;
  std::string first_place_;
  std::string fault_;
  std::string gap_;  // the fault of the first missing value
  bool are_all_numbers_ = true;
};

}  // namespace mchmc::detail
