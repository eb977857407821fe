#pragma once

#include <span>
#include <string>
#include <vector>

#include "targets/compiler/program.hpp"

namespace mchmc::detail {

/// A compiled model as a density of a specialised kernel, for one number of lanes a chain.
struct DeviceProgram {
  /// It defines generated::Generated, after device_prelude.cuh. Its sizes are constants, and it
  /// holds no name, text or datum of the user's.
  std::string text;
  // The data and tables, in the order in which the lanes read them.
  std::vector<double> reals;
  std::vector<int> integers;
  int workspace = 0;
  /// For each of those reals that is one of the program's settings: its place, and the setting's.
  std::vector<std::pair<int, int>> settings;
};

/// Takes the parts of a program of compile_density().
DeviceProgram device_program(const KernelSource& kernels, std::span<const double> reals,
                             std::span<const int> integers, int lanes, bool is_float);

}  // namespace mchmc::detail
