#include "targets/stan/rows/uses.hpp"

#include <algorithm>
#include <span>

namespace mchmc::detail::stan {
namespace {

bool is_variable(const Expression& expression) {
  return expression.kind == Expression::Kind::kVariable && expression.type.base != Base::kFunction;
}

void add_reads(const Expression& expression, Uses& uses) {
  if (is_variable(expression)) {
    uses.read.insert(expression.slot);
  }
  for (const Expression& operand : expression.operands) {
    add_reads(operand, uses);
  }
}

void add_assigned(const Expression& place, Uses& uses) {
  if (is_variable(place)) {
    uses.assigned.insert(place.slot);
  }
  for (std::size_t k = 0; k < place.operands.size(); ++k) {
    const bool is_index = k > 0 && place.kind == Expression::Kind::kIndex;
    is_index ? add_reads(place.operands[k], uses) : add_assigned(place.operands[k], uses);
  }
}

void add_uses(const Statement& statement, Uses& uses) {
  std::span<const Expression> read = statement.expressions;
  if (statement.kind == Statement::Kind::kAssign) {
    add_assigned(read.front(), uses);
    read = read.subspan(read.size() == 2 ? 1 : 0);
  }
  if (statement.slot != kNoSlot) {
    uses.declared.insert(statement.slot);
  }
  for (const Expression& expression : read) {
    add_reads(expression, uses);
  }
  for (const Statement& inner : statement.body) {
    add_uses(inner, uses);
  }
}

}  // namespace

Uses uses_in(const Statement& statement) {
  Uses uses;
  add_uses(statement, uses);
  return uses;
}

bool reads_any_of(const Expression& expression, const std::set<int>& slots) {
  Uses uses;
  add_reads(expression, uses);
  return std::ranges::any_of(uses.read, [&](int slot) { return slots.contains(slot); });
}

}  // namespace mchmc::detail::stan
