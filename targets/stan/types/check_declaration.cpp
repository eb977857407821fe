#include <fmt/format.h>

#include "targets/stan/types/checker.hpp"

namespace mchmc::detail::stan {
namespace {

/// The summary has one shape for all draws.
void require_same_for_all_draws(const Expression& size, const Scope& scope) {
  const auto found = scope.variables.find(size.name);
  const bool is_generated = size.kind == Expression::Kind::kVariable &&
                            found != scope.variables.end() && found->second.is_generated;
  if (is_generated || (size.kind == Expression::Kind::kCall && size.name.ends_with("_rng"))) {
    fail(size.at, "the size of a generated quantity must follow from the data");
  }
  for (const Expression& operand : size.operands) {
    require_same_for_all_draws(operand, scope);
  }
}

/// A bound is a scalar, or has the variable's type or that of its elements.
void check_bound(Expression& bound, const Type& type, const Scope& scope) {
  const Type& given = check_expression(bound, scope);
  const Type scalar = {type.base == Base::kInt ? Base::kInt : Base::kReal};
  if (!promotions(given, scalar) && !promotions(given, type) &&
      !promotions(given, type.with_array_axes(0))) {
    const std::string other = type == scalar ? "" : " or " + to_text(type);
    fail(bound.at, fmt::format("a bound, an offset or a multiplier must be {}{} here, not {}",
                               to_text(scalar), other, to_text(given)));
  }
}

void check_declared_type(DeclaredType& declared, const Scope& scope, Lifetime lifetime) {
  for (Expression& size : declared.sizes) {
    check_as(size, scope, {Base::kInt}, "a size");
    if (lifetime == Lifetime::kLasting && scope.block == kGeneratedQuantities) {
      require_same_for_all_draws(size, scope);
    }
  }
  bool is_constrained = declared.structure != Structure::kNone;
  for (Expression* bound :
       {&declared.lower, &declared.upper, &declared.offset, &declared.multiplier}) {
    if (!bound->is_omitted()) {
      check_bound(*bound, declared.type, scope);
      is_constrained = true;
    }
  }
  if (is_constrained && lifetime == Lifetime::kLocal) {
    fail(declared.at,
         "a local variable cannot have a constraint; give it a plain type, or declare it in "
         "transformed parameters");
  }
  const bool is_of_density = scope.block == kParameters || scope.block == kTransformedParameters;
  if (lifetime == Lifetime::kLasting && is_of_density && declared.type.base == Base::kInt) {
    fail(declared.at, fmt::format("{} cannot be int; sum a discrete unknown out of the model",
                                  kBlockNames[scope.block]));
  }
  for (DeclaredType& part : declared.parts) {
    check_declared_type(part, scope, lifetime);
  }
}

}  // namespace

int declare(const Location& name, const Type& type, std::string fixed_as, Scope& scope) {
  const auto [entry, is_new] = scope.variables.try_emplace(
      std::string(name.text()), Scope::Variable{type, scope.slot_count, name, std::move(fixed_as),
                                                scope.block == kGeneratedQuantities});
  if (!is_new) {
    fail(name,
         fmt::format("'{}' is declared already, on line {}", name.text(), entry->second.at.line()));
  }
  return scope.slot_count++;
}

void require_assignable_type(const Type& given, const Type& wanted, std::string_view place,
                             const Location& at) {
  if (promotions(given, wanted)) {
    return;
  }
  const bool is_turned = given.element_axes() == 1 && wanted.element_axes() == 1 &&
                         given.array_axes == 0 && wanted.array_axes == 0;
  fail(at, fmt::format("cannot assign {} to '{}', which is {}{}", to_text(given), place,
                       to_text(wanted), is_turned ? "; a ' after it transposes a vector" : ""));
}

void check_declaration(Statement& declaration, Scope& scope, Lifetime lifetime) {
  DeclaredType& declared = declaration.declared.front();
  check_declared_type(declared, scope, lifetime);
  for (Expression& value : declaration.expressions) {
    require_assignable_type(check_expression(value, scope), declared.type, declaration.name,
                            declaration.at.through(value.at));
  }
  declaration.slot = declare(declaration.at, declared.type, "", scope);
}

}  // namespace mchmc::detail::stan
