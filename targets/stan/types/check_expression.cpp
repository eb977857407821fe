#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "targets/spelling.hpp"
#include "targets/stan/types/checker.hpp"

namespace mchmc::detail::stan {
namespace {

using ExpressionKind = Expression::Kind;

Type type_of_variable(Expression& expression, const Scope& scope) {
  const std::string& name = expression.name;
  if (const auto found = scope.variables.find(name); found != scope.variables.end()) {
    expression.slot = found->second.slot;
    return found->second.type;
  }
  if (is_function(name, scope)) {
    fail(expression.at,
         fmt::format("'{0}' is not declared as a variable; to call the function, write {0}(...)",
                     name));
  }
  std::vector<std::string_view> known;
  for (const auto& [other, variable] : scope.variables) {
    known.emplace_back(other);
  }
  const std::string hint = suggestion(name, known);
  const bool sees_little = scope.function != nullptr && hint.empty();
  fail(expression.at, fmt::format("the variable '{}' is not declared here{}", name,
                                  sees_little ? "; a function sees only its arguments" : hint));
}

/// Returns whether it keeps its axis.
bool check_index(Expression& index, const Scope& scope) {
  if (index.kind == ExpressionKind::kRange) {
    for (Expression& end : index.operands) {
      if (!end.is_omitted()) {
        check_as(end, scope, {Base::kInt}, "the end of a range");
      }
    }
    return true;
  }
  const Type& type = check_expression(index, scope);
  if (type.base != Base::kInt || type.array_axes > 1) {
    fail(index.at, fmt::format("an index must be an int, an array of ints or a range, not {}",
                               to_text(type)));
  }
  return type.array_axes == 1;
}

Type type_of_indexed(Expression& expression, const Scope& scope) {
  const Type whole = check_expression(expression.operands.front(), scope);
  const int count = static_cast<int>(expression.operands.size()) - 1;
  if (count > whole.axes()) {
    fail(expression.at, fmt::format("too many indices: the type {} takes {}, and there are {}",
                                    to_text(whole), whole.axes(), count));
  }
  std::vector<bool> are_kept(whole.axes(), true);
  for (int axis = 0; axis < count; ++axis) {
    are_kept[axis] = check_index(expression.operands[axis + 1], scope);
  }
  const auto of_element = are_kept.begin() + whole.array_axes;
  Type part =
      whole.with_array_axes(static_cast<int>(std::count(are_kept.begin(), of_element, true)));
  const auto kept = std::count(of_element, are_kept.end(), true);
  if (kept == 0 && whole.element_axes() > 0) {
    part.base = Base::kReal;
  } else if (kept == 1 && whole.base == Base::kMatrix) {
    part.base = *of_element ? Base::kVector : Base::kRowVector;
  }
  return part;
}

/// The type that all these operands can stand for.
Type type_of_all(std::span<Expression> items, const Scope& scope, std::string_view what) {
  Type common = check_expression(items.front(), scope);
  for (Expression& item : items.subspan(1)) {
    const std::optional<Type> wider = common_type(common, check_expression(item, scope));
    if (!wider) {
      fail(item.at, fmt::format("{} must have one type, not {} and {}", what, to_text(common),
                                to_text(item.type)));
    }
    common = *wider;
  }
  return common;
}

Type type_of_row_vector(Expression& expression, const Scope& scope) {
  if (expression.operands.empty()) {
    return {Base::kRowVector};
  }
  const Type item = type_of_all(expression.operands, scope, "the items in [ ]");
  if (!item.is_scalar() && !item.is(Base::kRowVector)) {
    fail(expression.at,
         fmt::format("the items in [ ] must be scalars or row vectors, not {}", to_text(item)));
  }
  return {item.is_scalar() ? Base::kRowVector : Base::kMatrix};
}

Type type_of_tuple_part(Expression& expression, const Scope& scope) {
  const Type& tuple = check_expression(expression.operands.front(), scope);
  if (!tuple.is(Base::kTuple) || expression.number < 1 ||
      expression.number > static_cast<double>(tuple.parts.size())) {
    fail(expression.at,
         fmt::format("the type {} has no part {}", to_text(tuple), expression.number));
  }
  return tuple.parts[static_cast<int>(expression.number) - 1];
}

Type type_of(Expression& expression, const Scope& scope) {
  const std::span<Expression> operands = expression.operands;
  switch (expression.kind) {
    case ExpressionKind::kVariable:
      return type_of_variable(expression, scope);
    case ExpressionKind::kCall:
      check_call(expression, scope);
      return expression.type;
    case ExpressionKind::kAnd:
    case ExpressionKind::kOr:
      check_condition(operands[0], scope);
      check_condition(operands[1], scope);
      return {Base::kInt};
    case ExpressionKind::kChoice:
      check_condition(operands[0], scope);
      return type_of_all(operands.subspan(1), scope, "the two values of a conditional");
    case ExpressionKind::kIndex:
      return type_of_indexed(expression, scope);
    case ExpressionKind::kArray: {
      const Type item = type_of_all(operands, scope, "the items of an array");
      return item.with_array_axes(item.array_axes + 1);
    }
    case ExpressionKind::kRowVector:
      return type_of_row_vector(expression, scope);
    case ExpressionKind::kTuple: {
      Type tuple = {Base::kTuple};
      for (Expression& part : operands) {
        tuple.parts.push_back(check_expression(part, scope));
      }
      return tuple;
    }
    case ExpressionKind::kTuplePart:
      return type_of_tuple_part(expression, scope);
    case ExpressionKind::kTarget:
      if (!scope.may_call_lp()) {
        fail(expression.at, "target() belongs in the model block, or a function ending in _lp");
      }
      return {Base::kReal};
    case ExpressionKind::kString:
      fail(expression.at, "a string may only stand in print, reject or fatal_error");
    default:
      return expression.type;
  }
}

}  // namespace

std::string suggestion(std::string_view word, const std::vector<std::string_view>& known) {
  constexpr std::size_t kLongestMisspelt = 64;
  constexpr int kLettersPerMistake = 3;
  if (word.size() > kLongestMisspelt) {
    return "";
  }
  const std::string_view nearest = nearest_word(word, known);
  const int distance = edit_distance(lower_case(word), lower_case(nearest));
  const bool is_close = distance <= (std::ssize(word) + 1) / kLettersPerMistake;
  return is_close && !nearest.empty() ? fmt::format("; did you mean '{}'?", nearest) : "";
}

const Type& check_expression(Expression& expression, const Scope& scope) {
  expression.type = type_of(expression, scope);
  if (expression.type.base == Base::kVoid) {
    fail(expression.at, fmt::format("the function '{}' returns no value", expression.name));
  }
  return expression.type;
}

void check_as(Expression& expression, const Scope& scope, const Type& wanted,
              std::string_view role) {
  if (!promotions(check_expression(expression, scope), wanted)) {
    fail(expression.at,
         fmt::format("{} must be {}, not {}", role, to_text(wanted), to_text(expression.type)));
  }
}

// Before 2.34, a real could be a condition too.
void check_condition(Expression& expression, const Scope& scope) {
  if (!check_expression(expression, scope).is_scalar()) {
    fail(expression.at, fmt::format("a condition must be int, not {}", to_text(expression.type)));
  }
}

}  // namespace mchmc::detail::stan
