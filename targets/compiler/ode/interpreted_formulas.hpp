#pragma once

// Runs an ODE's formulas where no code was generated for them.

#include "targets/compiler/interpreter/instruction.hpp"
#include "targets/compiler/ode/integrate.hpp"
#include "targets/compiler/primitives/primitives.hpp"

namespace mchmc::detail {

/// It names places in the solver's room, after which come the formulas' own values.
struct OdeInstruction {
  static constexpr int kNumber = -1;
  static constexpr int kOutput = -2;  // its operand is the formula's output number `result`

  int operation;  // one of those, or a primitive, whose derivatives follow its result
  int result;
  Array<int, primitive::kMostArguments> operands = {};
  float number = 0;
};

/// One solution of an ODE, as a step of a program.
struct OdeCall {
  OdeShape shape;
  Array<Routine, kOdeFormulaCount> formulas;  // lists of instructions among the integers
  int time_count;
  Place given;
  Place times;
  Place values;
  Place derivatives;
  Place room;
};

template <class V>
struct InterpretedFormulas {
  OdeShape sizes;
  const Routine* formulas;
  const int* integers;

  MCHMC_FN static constexpr bool is_unrolled() { return false; }
  MCHMC_FN static constexpr bool has_own_room() { return false; }
  MCHMC_FN OdeShape shape() const { return sizes; }

  MCHMC_FN void run(OdeFormula formula, Vector<V> room, Vector<V> out) const {
    const auto* first = reinterpret_cast<const OdeInstruction*>(integers + formulas[formula].first);
    execute(first, first + formulas[formula].count, room, out);
  }

  MCHMC_OUTLINED static void execute(const OdeInstruction* first, const OdeInstruction* end,
                                     Vector<V> room, Vector<V> out) {
    MCHMC_KEEP_LOOP
    for (const OdeInstruction* instruction = first; instruction != end; ++instruction) {
      if (instruction->operation >= 0) {
        primitive::Portable::visit(instruction->operation, [&](auto chosen) MCHMC_INLINED_LAMBDA {
          apply<decltype(chosen)>(*instruction, room);
        });
      } else if (instruction->operation == OdeInstruction::kOutput) {
        out[instruction->result] = room[instruction->operands[0]];
      } else {
        room[instruction->result] = V(instruction->number);
      }
    }
  }

  template <class Primitive>
  MCHMC_FN static void apply(const OdeInstruction& instruction, Vector<V> room) {
    if constexpr (primitive::kHasPlainDerivatives<Primitive>) {
      room[instruction.result] = result_of<Primitive>(instruction, room)[0];
    } else {
      apply_with_derivatives<Primitive>(instruction, room);
    }
  }

  template <class Primitive>
  MCHMC_OUTLINED_ON_CPU static void apply_with_derivatives(const OdeInstruction& instruction,
                                                           Vector<V> room) {
    const auto result = result_of<Primitive>(instruction, room);
    MCHMC_UNROLL
    for (int k = 0; k <= Primitive::kArity; ++k) {
      room[instruction.result + k] = result[k];
    }
  }

  template <class Primitive>
  MCHMC_FN static auto result_of(const OdeInstruction& instruction, Vector<V> room) {
    return primitive::apply<Primitive>([&](int k) { return room[instruction.operands[k]]; });
  }
};

template <class V>
MCHMC_FN void interpret_ode(const InterpretedFormulas<V>& formulas, const OdeProblem<V>& problem,
                            Vector<V> room) {
  if (formulas.shape().is_stiff != 0) {
    integrate_ode<true>(formulas, problem, room);
  } else {
    integrate_ode<false>(formulas, problem, room);
  }
}

}  // namespace mchmc::detail
