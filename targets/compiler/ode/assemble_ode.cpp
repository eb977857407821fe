#include "targets/compiler/ode/assemble_ode.hpp"

#include <algorithm>

#include "targets/compiler/ode/formula.hpp"
#include "targets/compiler/ode/interpreted_formulas.hpp"
#include "targets/compiler/ode/system.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

struct AssembledFormulas {
  Array<Routine, kOdeFormulaCount> formulas;
  int room;  // with their own values
};

/// `end` is the first free place of the room, and moves on.
std::vector<OdeInstruction> instructions_of(const Loop& formula, const OdeShape& shape, int& end) {
  using Kind = Statement::Kind;
  std::vector<OdeInstruction> instructions;
  std::vector<int> places;
  for (const Statement& statement : formula.statements) {
    OdeInstruction instruction = {statement.detail, end};
    for (int k = 0; k < primitive::kMostArguments; ++k) {
      instruction.operands[k] =
          statement.operands[k] == kAbsent ? 0 : places[statement.operands[k]];
    }
    if (statement.kind == Kind::kLoad) {
      places.push_back(place_in_room(statement.access, shape));
      continue;
    }
    if (statement.kind == Kind::kPartial) {
      places.push_back(instruction.operands[0] + 1 + statement.detail);
      continue;
    }
    places.push_back(end);
    if (statement.kind == Kind::kStore) {
      instruction.operation = OdeInstruction::kOutput;
      instruction.result = statement.access.first;
    } else if (statement.kind == Kind::kNumber) {
      // A formula's own numbers are 0 or powers of two.
      instruction.operation = OdeInstruction::kNumber;
      instruction.number = static_cast<float>(statement.number);
      ++end;
    } else {
      const primitive::Facts& facts = primitive::facts_of(statement.detail);
      end += facts.has_plain_derivatives ? 1 : 1 + facts.arity;
    }
    instructions.push_back(instruction);
  }
  return instructions;
}

AssembledFormulas assembled_formulas(const OdeCode& code, ProgramWriter& writer) {
  AssembledFormulas assembled = {{}, code.shape.room()};
  for (int formula = 0; formula < kOdeFormulaCount; ++formula) {
    int end = code.shape.room();
    const std::vector<OdeInstruction> instructions =
        instructions_of(code.formulas[formula], code.shape, end);
    assembled.formulas[formula] = {writer.append(instructions),
                                   static_cast<int>(instructions.size())};
    assembled.room = std::max(assembled.room, end);
  }
  return assembled;
}

}  // namespace

Step assemble_ode(const OdeAction& action, int first_register, ProgramWriter& writer) {
  const auto [formulas, room] = assembled_formulas(action.code, writer);
  int& workspace = writer.program().workspace;
  workspace = std::max(workspace, size_of({first_register + room}));
  const OdeArrays& arrays = action.arrays;
  const OdeCall call = {.shape = action.code.shape,
                        .formulas = formulas,
                        .time_count = arrays.time_count,
                        .given = writer.place_of(arrays.given),
                        .times = writer.place_of(arrays.times),
                        .values = writer.place_of(Access{arrays.values}),
                        .derivatives = writer.place_of(Access{arrays.derivatives}),
                        .room = {Space::kWork, first_register}};
  return {.first = writer.append(std::vector{call}), .solves_ode = 1};
}

std::vector<double> solved_at_once(const Node& node) {
  const OdeCode code = code_of(*node.data().ode, {});
  ProgramWriter writer;
  const auto [formulas, room_size] = assembled_formulas(code, writer);
  const auto row_of = [](const View& view) {
    return MatrixSource<double>{&view.node->numbers()[view.first], {{nullptr}, 0, view.stride}};
  };
  std::vector<double> room(room_size);
  std::vector<double> values(node.size);
  interpret_ode<double>({code.shape, formulas.items, writer.program().integers.data()},
                        {node.detail,
                         row_of(node.inputs[0]),
                         row_of(node.inputs[1]),
                         {values.data()},
                         {values.data()}},
                        {room.data()});
  return values;
}

}  // namespace mchmc::detail
