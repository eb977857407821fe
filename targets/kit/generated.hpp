#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <mchmc/variables.hpp>
#include "targets/compiler/host_program.hpp"
#include "targets/entry_names.hpp"
#include "targets/variables.hpp"

namespace mchmc::detail {

struct ModelRecord;
struct TargetDefinition;

/// When and where values are generated. Their random numbers are a pure function of it.
struct Occasion {
  std::uint64_t seed = 0;
  int chain = 0;
  std::int64_t step = 0;
};

/// Gives the random keys of an occasion, one after another.
std::function<double()> keys_of(const Occasion& occasion);

/// The values that a model computes for kept draws only.
struct Generated {
  std::vector<VariableInfo> variables;
  HostProgram program;
  /// If there is one, it makes the values from the program's outputs, and takes the random keys. It
  /// throws InputError if it fails at this point, and RunError if it is of no use to try others.
  std::function<std::vector<double>(const std::vector<double>&, const Occasion&)> function = {};
  /// The first values are so many of the program's outputs, whether or not the function fails.
  int passed_on = 0;

  /// Of the entries of all variables.
  int count() const { return entry_count(variables); }

  /// What the program reads: the coordinates, and then its random keys.
  std::vector<double> inputs_at(std::span<const double> point, const Occasion& occasion) const;

  /// The entries of all variables, where the function has failed on these outputs.
  std::vector<double> without_function(const std::vector<double>& outputs) const;

  /// The entries of all variables, at these coordinates.
  std::vector<double> at(std::span<const double> point, const Occasion& occasion) const;
};

/// Throws InputError if anything else in the model is random.
Generated generated_of(const ModelRecord& record);

/// All variables of a summary, and the names of their entries. The generated ones come last.
std::vector<VariableInfo> variables_with_generated(const TargetDefinition& target);
EntryNames names_with_generated(const TargetDefinition& target);

}  // namespace mchmc::detail
