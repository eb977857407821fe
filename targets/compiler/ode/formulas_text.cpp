#include "targets/compiler/ode/formulas_text.hpp"

#include <fmt/format.h>

#include "targets/compiler/generator/statement_text.hpp"
#include "targets/compiler/ode/formula.hpp"

namespace mchmc::detail {
namespace {

// Larger systems would gain little, and take many seconds to compile.
constexpr int kMostEntriesUnrolled = 24;
constexpr int kMostStiffEntriesUnrolled = 12;
constexpr int kMostStatementsInlined = 120;

constexpr int kLengthOfRolledStiffMethod = 600;

int length_of(const Loop& formula) {
  return static_cast<int>(formula.statements.size());
}

/// Each stage then has a copy of it.
bool has_inlined_slope(const OdeCode& code) {
  return is_unrolled(code.shape) &&
         length_of(code.formulas[kSlopeFormula]) <= kMostStatementsInlined;
}

std::string body_of_formula(const Loop& formula, const OdeShape& shape) {
  using Kind = Statement::Kind;
  std::string text;
  for (int i = 0; i < length_of(formula); ++i) {
    const Statement& statement = formula.statements[i];
    if (statement.kind == Kind::kNumber) {
      text += fmt::format("V v{} = V(Scalar<V>({}));\n", i, statement.number);
    } else if (statement.kind == Kind::kLoad) {
      text += fmt::format("V v{} = room[{}];\n", i, place_in_room(statement.access, shape));
    } else if (statement.kind == Kind::kStore) {
      text += fmt::format("out[{}] = v{};\n", statement.access.first, statement.operands[0]);
    } else {
      text += formula_text(statement, i);
    }
  }
  return text;
}

}  // namespace

bool is_unrolled(const OdeShape& shape) {
  return shape.entries() <=
         (shape.is_stiff != 0 ? kMostStiffEntriesUnrolled : kMostEntriesUnrolled);
}

std::string formulas_text(const OdeCode& code) {
  const auto [states, given, columns, is_stiff, may_turn_stiff, has_time_slopes] = code.shape;
  std::string text = fmt::format(
      "MCHMC_FN static constexpr OdeShape shape() {{ return {{{}, {}, {}, {}, {}, {}}}; }}\n"
      "MCHMC_FN static constexpr bool is_unrolled() {{ return {}; }}\n"
      "MCHMC_FN static constexpr bool has_own_room() {{ return is_unrolled(); }}\n",
      states, given, columns, is_stiff, may_turn_stiff, has_time_slopes, is_unrolled(code.shape));
  std::string calls;
  for (int formula = 0; formula < kOdeFormulaCount; ++formula) {
    text += fmt::format("{} static void formula{}(Vector<V> room, Vector<V> out) {{\n{}}}\n",
                        has_inlined_slope(code) ? "MCHMC_FN" : "MCHMC_OUTLINED", formula,
                        body_of_formula(code.formulas[formula], code.shape));
    calls += fmt::format("if (formula == {0}) formula{0}(room, out);\n", formula);
  }
  return text +
         fmt::format(
             "MCHMC_FN static void run(int formula, Vector<V> room, Vector<V> out) {{\n{}}}\n",
             calls);
}

int compiled_length(const OdeCode& code) {
  const OdeShape& shape = code.shape;
  const int stages = shape.is_stiff != 0 ? kStiffStages : kExplicitStages;
  const int per_entry = stages * (stages + (shape.is_stiff != 0 ? 2 * shape.states : 0));
  const int in_reserve = shape.may_turn_stiff != 0 ? kLengthOfRolledStiffMethod : 0;
  return in_reserve + length_of(code.formulas[kStartFormula]) +
         length_of(code.formulas[kJacobianFormula]) +
         length_of(code.formulas[kSlopeFormula]) * (has_inlined_slope(code) ? stages : 1) +
         (is_unrolled(shape) ? per_entry * shape.entries() : stages * stages);
}

}  // namespace mchmc::detail
