// libFuzzer's entry point for the parser and the type checker of Stan programs. They must accept a
// text, or throw an error that has its place.

#include <cstdlib>

#include "targets/stan/syntax/parser.hpp"
#include "targets/stan/types/checker.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  namespace stan = mchmc::detail::stan;
  // An included file holds its own name, so the fuzzer can write what it likes there too.
  const auto read_include = [](const stan::SourceFile& /*includer*/, const std::string& name) {
    return stan::SourceFile{"included.stan", name};
  };
  try {
    stan::Program program = stan::parse_program({"fuzzed.stan", {data, size}}, read_include);
    stan::check_program(program);
  } catch (const stan::LocatedError& error) {
    if (std::string_view(error.what()).find('^') == std::string_view::npos) {
      std::abort();
    }
  }
  return 0;
}
