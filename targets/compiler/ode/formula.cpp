#include "targets/compiler/ode/formula.hpp"

#include <algorithm>

#include "targets/compiler/loops/loop_passes.hpp"

namespace mchmc::detail {

int place_in_room(const Access& input, const OdeShape& shape) {
  const std::array firsts = {0, OdeShape::first_given(), shape.first_of_point()};
  return firsts[input.buffer] + input.first;
}

int FormulaBuilder::add(const Statement& statement, bool is_tame) {
  const int place = known_.add(statement);
  are_tame_.resize(statements_.size(), is_tame);
  return place;
}

int FormulaBuilder::number(double value) {
  return add({.kind = Statement::Kind::kNumber, .number = value}, true);
}

int FormulaBuilder::input(OdeArray array, int entry) {
  return add({.kind = Statement::Kind::kLoad, .access = {static_cast<int>(array), entry}}, true);
}

int FormulaBuilder::partial(int applied, int k) {
  return add({Statement::Kind::kPartial, k, Statement::only(applied)}, are_tame_[applied]);
}

bool FormulaBuilder::is(int statement, double value) const {
  return at(statement).kind == Statement::Kind::kNumber && at(statement).number == value;
}

std::optional<int> FormulaBuilder::simplified(const Statement& statement) {
  using namespace primitive;
  const auto [a, b, c, d] = statement.operands;
  if (statement.applies<Identity>()) {
    return a;
  }
  if (statement.applies<Multiply>() || statement.applies<AbsorbingMultiply>()) {
    if (is(a, 0) || is(b, 1)) {
      return a;
    }
    if (is(b, 0) || is(a, 1)) {
      return b;
    }
  }
  if ((statement.applies<Add>() || statement.applies<Subtract>()) && is(b, 0)) {
    return a;
  }
  if ((statement.applies<Add>() && is(a, 0)) || (statement.applies<Select>() && b == c)) {
    return b;
  }
  // A quotient and its derivatives then share one division.
  if (statement.applies<Divide>() && !is(a, 1)) {
    return apply<Multiply>(a, apply<Divide>(number(1), b));
  }
  return std::nullopt;
}

int FormulaBuilder::apply(int primitive, Statement::Operands operands) {
  using namespace primitive;
  const Facts& facts = facts_of(primitive);
  std::fill(operands.begin() + facts.arity, operands.end(), kAbsent);
  Statement statement = {Statement::Kind::kApply, primitive, operands};
  if (const std::optional<int> simpler = simplified(statement)) {
    return *simpler;
  }
  const bool has_tame_operands =
      std::ranges::all_of(operands, [&](int i) { return i == kAbsent || are_tame_[i]; });
  if (statement.applies<AbsorbingMultiply>() && has_tame_operands) {
    statement.detail = kNumberOf<Multiply>;
  }
  const bool stays_tame = facts.keeps_finite || statement.applies<Divide>() ||
                          statement.applies<Exp>() || statement.applies<Expm1>();
  return add(statement, has_tame_operands && stays_tame);
}

std::vector<int> FormulaBuilder::include(const Loop& formula, const std::vector<int>& point) {
  using Kind = Statement::Kind;
  std::vector<int> made;
  std::vector<int> outputs;
  for (Statement statement : formula.statements) {
    for (int& operand : statement.operands) {
      operand = operand == kAbsent ? kAbsent : made[operand];
    }
    const auto array = static_cast<OdeArray>(statement.access.buffer);
    if (statement.kind == Kind::kStore) {
      outputs.push_back(statement.operands[0]);
      made.push_back(kAbsent);
    } else if (statement.kind == Kind::kApply) {
      made.push_back(apply(statement.detail, statement.operands));
    } else if (statement.kind == Kind::kPartial) {
      made.push_back(partial(statement.operands[0], statement.detail));
    } else if (array == OdeArray::kPoint && !point.empty()) {
      made.push_back(point[statement.access.first]);
    } else {
      made.push_back(add(statement, true));
    }
  }
  return outputs;
}

Loop FormulaBuilder::formula_of(const std::vector<int>& outputs) const {
  Loop formula = {.rows = 1, .statements = statements_};
  for (int i = 0; i < std::ssize(outputs); ++i) {
    formula.statements.push_back({.kind = Statement::Kind::kStore,
                                  .operands = Statement::only(outputs[i]),
                                  .access = {static_cast<int>(OdeArray::kOutput), i}});
  }
  remove_unused_statements(formula);
  return formula;
}

}  // namespace mchmc::detail
