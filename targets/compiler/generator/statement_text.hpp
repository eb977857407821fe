#pragma once

// The parts of generated code that are the same for the CPU and the GPU. The value of statement i
// is called vi, and the result of its primitive ri.

#include <set>
#include <string>

#include "targets/compiler/loops/procedure.hpp"

namespace mchmc::detail {

/// The numbers that formulas are made of, and that a compiler can simplify. Any other may come from
/// the data, and is read as the code runs.
bool is_literal(double number);

/// A kApply, either inlined or as a call.
std::string call_text(const Statement& statement, bool is_called);

/// The lines that define the value of a kApply or a kPartial, which has this place in its loop.
std::string formula_text(const Statement& statement, int place);

/// Writes the sums of a loop's values over a block of rows, with the classes of block_sums.hpp.
class BlockSums {
 public:
  explicit BlockSums(const Loop& loop) : loop_(loop), are_uniform_(uniform_statements(loop)) {}

  /// An expression for after the block. What it needs is appended to the two texts.
  std::string sum_of(int value, std::string& before_block, std::string& row);

 private:
  const Loop& loop_;
  std::vector<bool> are_uniform_;
  std::set<int> summed_;
};

}  // namespace mchmc::detail
