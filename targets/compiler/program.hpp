#pragma once

#include <string>
#include <vector>

#include "targets/cost.hpp"

namespace mchmc::detail {

/// C++ for the loops of a program that are worth it. It holds no name or text of the user's.
struct KernelSource {
  std::string text;
  double cycles_saved = 0;  // roughly, in one gradient of a tile
  double seconds_to_build = 0;
  /// All loops, from which a GPU's code is written once its layout is known. It is empty if they
  /// would take too long to compile.
  std::string packed_procedures = {};
  int setting_count = 0;  // the program's first reals, which may change during a run
};

/// What the interpreter runs: see interpreter/instruction.hpp.
struct Program {
  int workspace = 0;
  std::vector<double> reals;
  std::vector<int> integers;
};

/// ln p with its gradient, and the reported values, for every engine.
struct DensityProgram {
  Program program;
  KernelSource kernels;
  Cost cost;
};

}  // namespace mchmc::detail
