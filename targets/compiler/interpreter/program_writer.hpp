#pragma once

#include <cstring>
#include <unordered_map>

#include "targets/compiler/loops/procedure.hpp"
#include "targets/compiler/program.hpp"

namespace mchmc::detail {

/// Lays out a program's reals and integers. Procedures share equal data and tables.
class ProgramWriter {
 public:
  Program& program() { return program_; }

  /// Later places are of this procedure's buffers and tables.
  void begin(const Procedure& procedure) { procedure_ = &procedure; }

  Place place_of(double number);
  /// For an access with a table, the whole buffer.
  Place place_of(const Access& access);
  int first_of_table(int table);

  /// Returns where the items begin among the integers.
  template <class Item>
  int append(const std::vector<Item>& items) {
    const std::size_t words = items.size() * sizeof(Item) / sizeof(int);
    const int first = next_place(program_.integers.size(), words);
    program_.integers.resize(first + words);
    if (words > 0) {
      std::memcpy(&program_.integers[first], items.data(), words * sizeof(int));
    }
    return first;
  }

 private:
  static int next_place(std::size_t used, std::size_t added);

  Program program_;
  const Procedure* procedure_ = nullptr;
  std::map<std::uint64_t, int> numbers_;  // by their bits
  std::unordered_map<NodePointer, int> data_;
  std::map<std::vector<int>, int> tables_;
};

}  // namespace mchmc::detail
