#pragma once

// An ODE's formulas are loops of one row, which load their inputs and store their outputs.

#include <optional>

#include "targets/compiler/loops/procedure.hpp"

namespace mchmc::detail {

/// What stands for the buffer in a formula's accesses.
enum class OdeArray { kTime, kGiven, kPoint, kOutput };

/// Where an input is in the solver's room.
int place_in_room(const Access& input, const OdeShape& shape);

/// Writes a formula. It leaves out products with 0 and 1, and so keeps a Jacobian's zeros.
class FormulaBuilder {
 public:
  FormulaBuilder() = default;
  FormulaBuilder(const FormulaBuilder&) = delete;

  int number(double value);
  int input(OdeArray array, int entry = 0);
  int apply(int primitive, Statement::Operands operands);

  /// The derivative of a kApply in its argument k, as the primitive gives it.
  int partial(int applied, int k);

  template <class Primitive>
  int apply(int a, int b, int c = kAbsent) {
    return apply(primitive::kNumberOf<Primitive>, {a, b, c, kAbsent});
  }

  int plus(int a, int b) { return apply<primitive::Add>(a, b); }
  int minus(int a, int b) { return apply<primitive::Subtract>(a, b); }
  int negated(int a) { return minus(number(0), a); }
  /// The product of the chain rule, in which 0 absorbs a derivative that is not finite.
  int times(int a, int b) { return apply<primitive::AbsorbingMultiply>(a, b); }

  /// Adds another formula's statements, with any point in place of its own. Returns its outputs.
  std::vector<int> include(const Loop& formula, const std::vector<int>& point = {});

  bool is(int statement, double value) const;
  Statement at(int statement) const { return statements_[statement]; }

  /// With these outputs, and only what they need.
  Loop formula_of(const std::vector<int>& outputs) const;

 private:
  int add(const Statement& statement, bool is_tame);
  std::optional<int> simplified(const Statement& statement);

  LoopBuilder known_{Loop{1}};
  const std::vector<Statement>& statements_ = known_.loop().statements;
  std::vector<bool> are_tame_;  // whether each is finite wherever the slope can be
};

/// The derivatives of these statements in one input, by forward mode.
std::vector<int> derivatives_in(FormulaBuilder& builder, int input, const std::vector<int>& values);

}  // namespace mchmc::detail
