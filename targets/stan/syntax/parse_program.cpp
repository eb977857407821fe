#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "targets/stan/syntax/parser.hpp"

namespace mchmc::detail::stan {
namespace {

Function parse_function(TokenStream& tokens) {
  const Type result = tokens.accept("void") ? Type() : parse_unsized_type(tokens);
  const Token& name = tokens.take_name("a function");
  Function function = {name.at, std::string(name.text()), result};
  const Token& opening = tokens.ahead();
  tokens.expect("(", "after the name of the function");
  for (bool goes_on = !tokens.is_at(")"); goes_on; goes_on = tokens.accept(",")) {
    // What must be data is found out where it is used.
    tokens.accept("data");
    function.argument_types.push_back(parse_unsized_type(tokens));
    function.arguments.push_back(tokens.take_name("an argument").at);
  }
  tokens.close(opening);
  if (!tokens.accept(";")) {
    function.body = parse_statement(tokens);
  }
  return function;
}

std::vector<Function> parse_functions(TokenStream& tokens) {
  const Token& opening = tokens.ahead();
  tokens.expect("{", "after 'functions'");
  std::vector<Function> functions;
  while (!tokens.is_at("}") && !tokens.is_at_end()) {
    functions.push_back(parse_function(tokens));
  }
  tokens.close(opening);
  return functions;
}

/// `earliest` is the first block that may still come.
Block parse_block_name(TokenStream& tokens, int earliest) {
  const Token& first = tokens.take();
  std::string name(first.text());
  if (name == "transformed" || name == "generated") {
    name += fmt::format(" {}", tokens.take().text());
  }
  const auto block = std::ranges::find(kBlockNames, name) - kBlockNames.begin();
  if (block < kBlockCount && block >= earliest) {
    return static_cast<Block>(block);
  }
  const bool is_known = block < kBlockCount || name == "functions";
  fail(tokens.since(first),
       fmt::format("{}. The blocks come once each, in this order: functions, {}",
                   is_known ? fmt::format("the block '{}' cannot come here", name)
                            : fmt::format("expected a block, but found '{}'", name),
                   fmt::join(kBlockNames, ", ")));
}

}  // namespace

Program parse_program(SourceFile file, const IncludeReader& read_include) {
  Program program;
  program.files.push_back(std::move(file));
  TokenStream tokens(tokens_of(program.files, read_include));
  if (tokens.accept("functions")) {
    program.functions = parse_functions(tokens);
  }
  for (int earliest = 0; !tokens.is_at_end();) {
    const Block block = parse_block_name(tokens, earliest);
    program.blocks[block] = parse_block(tokens).body;
    earliest = block + 1;
  }
  return program;
}

}  // namespace mchmc::detail::stan
