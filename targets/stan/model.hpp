#pragma once

// The front end for Stan programs: from a text and data to a target.

#include <memory>

#include "targets/compiler/compile.hpp"
#include "targets/definition.hpp"
#include "targets/stan/syntax/lexer.hpp"

namespace mchmc::detail::stan {

struct Program;

/// Parses a program and checks its types. Throws InputError, with the place of the first mistake.
std::shared_ptr<const Program> read_program(SourceFile file, const IncludeReader& read_include);

struct ModelOptions {
  /// Whether an int that the data lacks may be taken from the length or the levels of a column.
  bool infers_sizes = false;
  std::uint64_t seed = 0;  // of the random functions in transformed data
  /// The variables that are to be reported after every move, like the parameters. Other transformed
  /// parameters are computed with the generated quantities.
  std::function<bool(const std::string&)> is_reported = {};
  double free_bytes = HUGE_VAL;
  /// Is called now and then, and may throw to end the work.
  std::function<void()> heed = {};
  bool runs_loops_by_rows = true;
  CompilerOptions compiler = CompilerOptions::from_environment();
};

/// Runs the blocks on the data, and compiles what they leave.
TargetDefinition define_stan_model(const std::shared_ptr<const Program>& program,
                                   const std::optional<NamedArrays>& data,
                                   const ModelOptions& options = {});

}  // namespace mchmc::detail::stan
