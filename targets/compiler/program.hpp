#pragma once

#include <string>
#include <vector>

namespace mchmc::detail {

/// C++ for the loops of a program that are worth it. It holds no name or text of the user's.
struct KernelSource {
  std::string text;
  double cycles_saved = 0;  // roughly, in one gradient of a tile
  double seconds_to_build = 0;
  /// All loops, from which a GPU's code is written once its layout is known. It is empty if they
  /// would take too long to compile.
  std::string packed_procedures = {};
};

/// What the interpreter runs: see interpreter/instruction.hpp.
struct Program {
  int workspace = 0;
  std::vector<double> reals;
  std::vector<int> integers;
};

}  // namespace mchmc::detail
