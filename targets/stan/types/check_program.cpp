#include <fmt/format.h>

#include <algorithm>

#include "targets/stan/types/checker.hpp"

namespace mchmc::detail::stan {
namespace {

bool has_own_break(const Statement& statement) {
  const bool is_within_loop =
      statement.kind == Statement::Kind::kIf || statement.kind == Statement::Kind::kBlock;
  return statement.kind == Statement::Kind::kBreak ||
         (is_within_loop && std::ranges::any_of(statement.body, has_own_break));
}

/// Whether no path reaches the statement's end. A loop counts as running at least once, as in Stan.
bool always_leaves(const Statement& statement) {
  using Kind = Statement::Kind;
  switch (statement.kind) {
    case Kind::kReturn:
    case Kind::kReject:
    case Kind::kFatalError:
      return true;
    case Kind::kIf:
      return statement.body.size() == 2 && std::ranges::all_of(statement.body, always_leaves);
    case Kind::kWhile:
      if (statement.expressions.front().number != 0) {
        return !has_own_break(statement.body.front());
      }
      [[fallthrough]];
    default:
      return std::ranges::any_of(statement.body, always_leaves);
  }
}

void require_one_definition(const Function& function, const std::vector<Function>& functions) {
  const auto is_its_definition = [&](const Function& other) {
    return other.body && other.name == function.name &&
           other.argument_types == function.argument_types;
  };
  const auto first = std::ranges::find_if(functions, is_its_definition);
  if (first == functions.end()) {
    fail(function.at,
         fmt::format("'{}' has no body; functions in C++ are not supported", function.name));
  }
  if (function.body && &*first != &function) {
    fail(function.at, fmt::format("'{}' is defined already for these arguments, on line {}",
                                  function.name, first->at.line()));
  }
}

void require_fitting_density(const Function& function) {
  const bool is_mass = function.name.ends_with("_lpmf");
  if (!is_mass && !function.name.ends_with("_lpdf")) {
    return;
  }
  if (function.argument_types.empty() || !function.result.is(Base::kReal) ||
      (function.argument_types.front().base != Base::kTuple &&
       (function.argument_types.front().base == Base::kInt) != is_mass)) {
    fail(function.at,
         "a density returns real. Its name ends in _lpmf if its first argument holds ints, and in "
         "_lpdf if that holds reals");
  }
}

void check_function(Function& function, const std::vector<Function>& functions) {
  require_one_definition(function, functions);
  require_fitting_density(function);
  if (!function.body) {
    return;
  }
  Scope scope = {functions, &function};
  for (std::size_t k = 0; k < function.arguments.size(); ++k) {
    declare(function.arguments[k], function.argument_types[k], "an argument of the function",
            scope);
  }
  check_statement(*function.body, scope);
  function.slot_count = scope.slot_count;
  if (function.result.base != Base::kVoid && !always_leaves(*function.body)) {
    fail(function.at,
         fmt::format("'{}' can reach its end without a return statement", function.name));
  }
}

void require_plain_declaration(const Statement& statement, Block block) {
  if (statement.kind != Statement::Kind::kDeclare || !statement.expressions.empty()) {
    fail(statement.at,
         fmt::format("the {0} block holds only declarations, with no values; this belongs in "
                     "transformed {0}{1}",
                     kBlockNames[block], block == kParameters ? ", or the model" : ""));
  }
  if (statement.declared.front().type.base == Base::kTuple) {
    fail(statement.at, fmt::format("tuples are not supported as {}", kBlockNames[block]));
  }
}

void check_program_block(std::vector<Statement>& statements, Scope& scope) {
  for (Statement& statement : statements) {
    if (scope.block == kData || scope.block == kParameters) {
      require_plain_declaration(statement, scope.block);
    }
    if (statement.kind == Statement::Kind::kDeclare && scope.block != kModel) {
      check_declaration(statement, scope, Lifetime::kLasting);
    } else {
      check_statement(statement, scope);
    }
  }
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::kDeclare && scope.block == kModel) {
      scope.variables.erase(statement.name);
    } else if (statement.kind == Statement::Kind::kDeclare) {
      scope.variables.at(statement.name).fixed_as =
          fmt::format("declared in the {} block", kBlockNames[scope.block]);
    }
  }
}

}  // namespace

bool Scope::is_in(std::string_view suffix, std::initializer_list<Block> blocks) const {
  return function != nullptr ? function->name.ends_with(suffix)
                             : std::ranges::count(blocks, block) > 0;
}

void check_program(Program& program) {
  for (Function& function : program.functions) {
    check_function(function, program.functions);
  }
  Scope scope = {program.functions};
  for (int block = 0; block < kBlockCount; ++block) {
    scope.block = static_cast<Block>(block);
    check_program_block(program.blocks[block], scope);
  }
  program.slot_count = scope.slot_count;
}

}  // namespace mchmc::detail::stan
