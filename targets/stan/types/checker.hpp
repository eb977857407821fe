#pragma once

// The type checker. It gives each expression its type, each variable its slot and each call its
// function, and holds the program to the rules of its blocks.

#include <map>

#include "targets/stan/syntax/tree.hpp"

namespace mchmc::detail::stan {

/// Throws InputError at the first mistake.
void check_program(Program& program);

/// What the code at some place may see and do.
struct Scope {
  struct Variable {
    Type type;
    int slot;
    Location at;
    std::string fixed_as = {};  // such as "a parameter", if it cannot be assigned here
    bool is_generated = false;
  };

  const std::vector<Function>& functions;
  const Function* function = nullptr;  // in whose body the place is, or else
  Block block = kData;
  std::map<std::string, Variable, std::less<>> variables = {};
  int slot_count = 0;

  bool may_draw() const { return is_in("_rng", {kTransformedData, kGeneratedQuantities}); }
  bool may_add_to_target() const { return is_in("_lp", {kModel}); }
  bool may_call_lp() const { return is_in("_lp", {kModel, kTransformedParameters}); }
  bool may_add_jacobian() const { return is_in("_jacobian", {kTransformedParameters}); }

 private:
  /// Whether it is in a function with this suffix, or in one of these blocks.
  bool is_in(std::string_view suffix, std::initializer_list<Block> blocks) const;
};

// check_expression.cpp

/// It must have a value.
const Type& check_expression(Expression& expression, const Scope& scope);
/// `role` is such as "a size".
void check_as(Expression& expression, const Scope& scope, const Type& wanted,
              std::string_view role);
void check_condition(Expression& expression, const Scope& scope);

/// Such as "; did you mean 'mu'?", if any of the known words is close.
std::string suggestion(std::string_view word, const std::vector<std::string_view>& known);

// check_call.cpp

/// The result may be void.
void check_call(Expression& call, const Scope& scope);
/// Between two ends, each entry of a vector of parameters has its own share. So the tail takes
/// scalars, if the program has such a function.
void take_single_entries(Expression& tail, const Scope& scope);

/// For a call whose `argument_types` are set.
void resolve_call(Expression& call, const Scope& scope);
/// Turns the name after a tilde into that of its density.
std::string density_named(const Expression& call, const Scope& scope);
bool is_function(const std::string& name, const Scope& scope);

// check_declaration.cpp

/// A variable at the top of a block other than the model lasts, and may have a constraint.
enum class Lifetime { kLocal, kLasting };

void check_declaration(Statement& declaration, Scope& scope, Lifetime lifetime);
/// Returns the slot of the variable whose name stands there.
int declare(const Location& name, const Type& type, std::string fixed_as, Scope& scope);
void require_assignable_type(const Type& given, const Type& wanted, std::string_view place,
                             const Location& at);

// check_statement.cpp

void check_statement(Statement& statement, Scope& scope);

}  // namespace mchmc::detail::stan
