// The members of Evaluator for expressions.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/kit/functions.hpp>
#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {
namespace {

bool drops_its_axis(const Expression& index) {
  return index.kind != Expression::Kind::kRange && index.type.is_scalar();
}

/// Whether further indices simply follow the expression's own.
bool takes_further_indices(const Expression& expression) {
  return expression.kind != Expression::Kind::kIndex ||
         std::all_of(expression.operands.begin() + 1, expression.operands.end(), drops_its_axis);
}

}  // namespace

Evaluator::Evaluator(const Program& program, std::vector<Quantity> variables,
                     EvaluatorSettings its_settings)
    : settings(std::move(its_settings)),
      program_(program),
      of_blocks_{std::move(variables), std::vector<Quantity>(program.slot_count)} {}

Evaluator::Descent::Descent(Evaluator& evaluator, const Location& at) : depth_(evaluator.depth_) {
  if (depth_ < kDeepestEvaluation) {
    ++depth_;
  } else if (evaluator.frame_->masks.active.is_known()) {
    fail(at, fmt::format("calls, statements and expressions may be nested at most {} deep; does a "
                         "function call itself without end?",
                         kDeepestEvaluation));
  } else {
    throw Untraceable(
        located(at, "a recursion whose depth depends on a parameter is not supported"));
  }
}

Quantity Evaluator::evaluate(const Expression& expression) {
  using Kind = Expression::Kind;
  const Descent descent(*this, expression.at);
  switch (expression.kind) {
    case Kind::kVariable:
      return expression.type.base == Base::kFunction ? Quantity(expression.slot)
                                                     : frame_->variables[expression.slot];
    case Kind::kCall:
      return call(expression, evaluate_all(expression.operands));
    case Kind::kAnd:
    case Kind::kOr:
      return evaluate_logical(expression);
    case Kind::kChoice:
      return evaluate_choice(expression);
    case Kind::kIndex:
    case Kind::kTuplePart:
      return evaluate_part(expression);
    case Kind::kArray:
    case Kind::kRowVector:
      if (expression.operands.empty()) {
        return Quantity::filled(0, {0});
      }
      return at_place(expression.at,
                      [&] { return Quantity::stacked(evaluate_all(expression.operands)); });
    case Kind::kTuple:
      return Quantity::tuple(evaluate_all(expression.operands));
    case Kind::kTarget:
      return mchmc::sum(concatenate(terms));
    default:
      return expression.number;
  }
}

std::vector<Quantity> Evaluator::evaluate_all(const std::vector<Expression>& expressions) {
  std::vector<Quantity> values;
  values.reserve(expressions.size());
  for (const Expression& expression : expressions) {
    values.push_back(evaluate(expression));
  }
  return values;
}

int Evaluator::known_int(const Expression& expression, std::string_view role) {
  const Quantity value = evaluate(expression);
  if (!value.is_known()) {
    throw Untraceable(located(
        expression.at, fmt::format("{} that depends on a parameter is not supported", role)));
  }
  if (value.number() == kUnassignedInt) {
    fail(expression.at, "this has not been given a value");
  }
  return value.integer();
}

std::vector<int> Evaluator::shape_of(const DeclaredType& declared) {
  std::vector<int> shape;
  for (const Expression& size : declared.sizes) {
    shape.push_back(known_int(size, "a size"));
    if (shape.back() < 0) {
      fail(size.at, fmt::format("a size cannot be negative, but this is {}", shape.back()));
    }
  }
  return shape;
}

Subscript Evaluator::subscript_of(const Expression& index, const Place& place) {
  if (index.kind == Expression::Kind::kRange) {
    const auto end = [&](const Expression& written) {
      return written.is_omitted() ? std::nullopt : std::optional(known_int(written, "a range"));
    };
    return {index.at, end(index.operands[0]).value_or(1), true, end(index.operands[1])};
  }
  Quantity value = evaluate(index);
  if (!value.is_known()) {
    const int length = place.whole->shape()[place.subscripts.size()];
    if (!value.shape().empty() || length > settings.longest_varying_axis) {
      throw Untraceable(located(
          index.at, fmt::format("an index that depends on a parameter must be a single int, into "
                                "at most {} places",
                                settings.longest_varying_axis)));
    }
    require(value.value() >= 1, {});
    require(value.value() <= length, {});
  }
  return {index.at, std::move(value)};
}

// An array of tuples is a tuple of arrays, so a part can be taken before the indices.
Evaluator::Place Evaluator::place_of(const Expression& expression, Quantity& temporary) {
  if (expression.kind == Expression::Kind::kVariable) {
    return {&frame_->variables[expression.slot], {}, &expression};
  }
  if (expression.kind != Expression::Kind::kIndex &&
      expression.kind != Expression::Kind::kTuplePart) {
    temporary = evaluate(expression);
    return {&temporary, {}, &expression};
  }
  const Descent descent(*this, expression.at);
  const Expression& inner = expression.operands.front();
  Place place = {&temporary, {}, &inner};
  if (takes_further_indices(inner)) {
    place = place_of(inner, temporary);
  } else {
    temporary = evaluate(inner);
  }
  if (expression.kind == Expression::Kind::kTuplePart) {
    place.whole = &place.whole->parts()[static_cast<int>(expression.number) - 1];
  }
  place.subscripts.reserve(place.whole->shape().size());
  for (const Expression& index : std::span(expression.operands).subspan(1)) {
    place.subscripts.push_back(subscript_of(index, place));
  }
  return place;
}

Quantity Evaluator::evaluate_part(const Expression& expression) {
  Quantity temporary;
  const Place place = place_of(expression, temporary);
  return at_place(expression.at,
                  [&] { return part_at(*place.whole, place.subscripts, place.root->at.text()); });
}

// The right side runs only where the left does not settle the result.
Quantity Evaluator::evaluate_logical(const Expression& expression) {
  const bool is_and = expression.kind == Expression::Kind::kAnd;
  const Quantity left = mask_of_truth(evaluate(expression.operands[0]));
  const Quantity is_open = is_and ? left : negation_of(left);
  Quantity right = 0;
  branch(
      is_open, [&] { right = mask_of_truth(evaluate(expression.operands[1])); }, [] {});
  if (is_and) {
    return intersection_of(left, right);
  }
  return negation_of(intersection_of(is_open, negation_of(right)));
}

Quantity Evaluator::evaluate_choice(const Expression& expression) {
  const Quantity holds = mask_of_truth(evaluate(expression.operands[0]));
  std::optional<Quantity> if_true;
  std::optional<Quantity> if_false;
  branch(
      holds, [&] { if_true = evaluate(expression.operands[1]); },
      [&] { if_false = evaluate(expression.operands[2]); });
  if (if_true && if_false) {
    return at_place(expression.at, [&] { return merged(holds, *if_true, *if_false); });
  }
  if (!if_true && !if_false) {
    throw Rejection(located(expression.at, "both values of this conditional reject"),
                    Rejection::Cause::kStatement);
  }
  return if_true.value_or(if_false.value_or(0));
}

}  // namespace mchmc::detail::stan
