#pragma once

// From traced values to programs, through the tables of passes. docs/compiler.md describes them.

#include <functional>
#include <optional>
#include <set>
#include <string_view>

#include <mchmc/kit/value.hpp>
#include "targets/compiler/centring/centring.hpp"

namespace mchmc::detail {

struct CompilerOptions {
  std::set<std::string_view> skipped = {};  // of optional_passes()
  /// Is given the text of the IR after each pass, under the pass's name.
  std::function<void(std::string_view, const std::string&)> listener = {};

  /// With MCHMC_PRINT_IR set, it prints to stderr.
  static CompilerOptions from_environment();
};

/// Those that only save time or memory.
std::set<std::string_view> optional_passes();

struct CompiledDensityProgram {
  DensityProgram written;
  std::optional<CentredForm> centred;  // if the model has a hierarchy
  std::vector<FixedPrior> fixed_priors;
  double log_density_constant;
  double ode_tolerance;
};

/// A program for the Interpreted density: the sum of all entries of the terms with its gradient,
/// and the reported values. Throws InputError for one that cannot be finite, or cannot fit.
CompiledDensityProgram compile_density(const std::vector<Value>& terms,
                                       const std::vector<Value>& reported, int dimension,
                                       const CompilerOptions& options);

/// A program with one routine, which writes these values one after another.
Program compile_outputs(const std::vector<Value>& values, int dimension);

}  // namespace mchmc::detail
