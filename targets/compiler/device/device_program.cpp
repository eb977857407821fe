#include "targets/compiler/device/device_program.hpp"

#include <fmt/format.h>

#include "targets/compiler/device/packed_procedures.hpp"
#include "targets/compiler/device/row_loop_text.hpp"
#include "targets/compiler/ode/formulas_text.hpp"

namespace mchmc::detail {
namespace {

/// With a row of the matrix beside them, these take under half of a thread's registers.
constexpr int kMostHeldFloatColumns = 64;

void add_written_out(RoutineText& routine, const Loop& loop) {
  for (int row = 0; row < loop.rows; ++row) {
    routine.add("{\n");
    for (int i = 0; i < std::ssize(loop.statements); ++i) {
      const Statement& statement = loop.statements[i];
      const std::string value = fmt::format("v{}", statement.operands[0]);
      if (!statement.has_effect()) {
        routine.add_value(statement, i, row);
      } else if (statement.kind == Statement::Kind::kAddToTotal) {
        routine.add(fmt::format("total.add({} * {});\n", routine.constants.number(statement.number),
                                value));
      } else {
        routine.write(statement.access.buffer,
                      entry_in_row(routine.procedure, statement.access, row),
                      statement.kind == Statement::Kind::kStore ? "=" : "+=", value);
      }
    }
    routine.add("}\n");
  }
}

std::string matrix_source(RoutineText& routine, const MatrixAccess& matrix) {
  const Buffer& buffer = routine.procedure.buffers[matrix.buffer];
  const std::string first_entries =
      buffer.space == Space::kConstants
          ? fmt::format("reals + {}, {{at.x", routine.constants.whole(buffer) + matrix.first)
          : fmt::format("nullptr, {{{}", routine.vector_at(matrix.buffer, matrix.first));
  return fmt::format("MatrixSource<V>{{{}, {}, {}}}}}", first_entries, matrix.row_stride,
                     matrix.column_stride);
}

void add_matrix_action(RoutineText& routine, const MatrixAction& action) {
  const std::string a = matrix_source(routine, action.a);
  const std::string b = matrix_source(routine, action.b);
  const auto [rows, inner, columns] = action.sizes;
  routine.settle();
  routine.add(
      fmt::format("run_matrix_operation(RolledTeam(), MatrixOperation({}), {{{}, {}, {}}}, {}, {}, "
                  "{}.entries);\n",
                  static_cast<int>(action.operation), rows, inner, columns, a, b,
                  matrix_source(routine, action.out)));
}

/// The structs of the ODEs' formulas. Equal ones stand once.
class FormulaStructs {
 public:
  explicit FormulaStructs(std::string& text) : text_(text) {}

  std::string name_of(const OdeCode& code) {
    const std::string next = fmt::format("Formulas{}", names_.size());
    const auto [entry, is_new] = names_.try_emplace(formulas_text(code), next);
    if (is_new) {
      text_ += fmt::format("struct {} {{\n{}}};\n", next, entry->first);
    }
    return entry->second;
  }

 private:
  std::string& text_;
  std::map<std::string, std::string> names_;  // by their members
};

void add_ode_action(RoutineText& routine, const OdeAction& action, const std::string& formulas) {
  const auto row_at = [&](const Access& access) {
    return matrix_source(routine, {access.buffer, access.first, 0, access.stride});
  };
  const OdeArrays& arrays = action.arrays;
  const OdeShape& shape = action.code.shape;
  const std::string given = row_at(arrays.given);
  const std::string times = row_at(arrays.times);
  const std::string room = is_unrolled(shape) ? "at.workspace" : routine.temporary(shape.room());
  routine.settle();
  routine.add(fmt::format(
      "once(team, [&] {{ integrate_ode<{}>({}(), OdeProblem<V>{{{}, {}, {}, {}, {}}}, {}); }});\n",
      shape.is_stiff != 0, formulas, arrays.time_count, given, times,
      routine.vector_at(arrays.values), routine.vector_at(arrays.derivatives), room));
  routine.end_loop();
}

}  // namespace

DeviceProgram device_program(const KernelSource& kernels, std::span<const double> reals,
                             std::span<const int> integers, int lanes, bool is_float) {
  DeviceProgram program;
  DeviceConstants constants(reals, kernels.setting_count, program);
  FormulaStructs structs(program.text);
  constexpr std::array kRoutineNames = {"density_routine", "report_routine"};
  const std::vector<Procedure> procedures = unpacked(kernels.packed_procedures, integers);
  for (std::size_t i = 0; i < procedures.size(); ++i) {
    RoutineText routine(procedures[i], constants);
    for (const Action& action : procedures[i].actions) {
      const auto* loop = std::get_if<Loop>(&action);
      if (const auto* ode = std::get_if<OdeAction>(&action)) {
        add_ode_action(routine, *ode, structs.name_of(ode->code));
      } else if (loop == nullptr) {
        add_matrix_action(routine, std::get<MatrixAction>(action));
      } else if (is_written_out(*loop)) {
        add_written_out(routine, *loop);
      } else {
        add_row_loop(routine, *loop, lanes, kMostHeldFloatColumns / (is_float ? 1 : 2));
      }
    }
    routine.settle();
    program.text +=
        fmt::format("MCHMC_ROUTINE({}) {{\n{}}}\n", kRoutineNames.at(i), routine.text());
    program.workspace = std::max(program.workspace, routine.workspace());
  }
  program.text += "using Generated = Routines<density_routine, report_routine>;\n";
  return program;
}

}  // namespace mchmc::detail
