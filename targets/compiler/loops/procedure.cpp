#include "targets/compiler/loops/procedure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace mchmc::detail {
namespace {

std::string text_of_access(const Procedure& procedure, const Access& access) {
  constexpr std::array kSpaceNames = {"", "data", "x", "work", "out"};
  const char* space = kSpaceNames[static_cast<int>(procedure.buffers[access.buffer].space)];
  if (access.table != kAbsent) {
    return fmt::format(" {}{}[table{}[i]]", space, access.buffer, access.table);
  }
  const std::string step = access.stride == 0 ? "" : fmt::format("{:+}i", access.stride);
  return fmt::format(" {}{}[{}{}]", space, access.buffer, access.first, step);
}

std::string text_of_statement(const Procedure& procedure, const Statement& statement, int place) {
  using Kind = Statement::Kind;
  constexpr std::array kKindNames = {"number",       "load",           "",
                                     "partial",      "carry",          "row_product",
                                     "store",        "accumulate",     "accumulate_last",
                                     "add_to_total", "column_products"};
  const primitive::Facts* facts =
      statement.kind == Kind::kApply ? &primitive::facts_of(statement.detail) : nullptr;
  std::string text = "  ";
  if (!statement.has_effect()) {
    text += fmt::format("%{}: {} = ", place,
                        facts != nullptr && facts->is_comparison ? "bool" : "real");
  }
  text += facts != nullptr ? facts->name : kKindNames[static_cast<int>(statement.kind)];
  if (statement.kind == Kind::kPartial) {
    text += fmt::format("<{}>", statement.detail);
  }
  if (statement.kind == Kind::kNumber || statement.kind == Kind::kAddToTotal) {
    text += fmt::format(" {:g}", statement.number);
  }
  for (const Access& access : {statement.matrix, statement.access}) {
    text += access.buffer == kAbsent ? "" : text_of_access(procedure, access);
  }
  for (const int operand : statement.operands) {
    text += operand == kAbsent ? "" : fmt::format(" %{}", operand);
  }
  return text + '\n';
}

std::string text_of_matrix_action(const Procedure& procedure, const MatrixAction& action) {
  constexpr std::array kOperationNames = {"",
                                          "add_product",
                                          "subtract_lower_product",
                                          "cholesky",
                                          "cholesky_adjoint",
                                          "solve",
                                          "solve_transposed",
                                          "invert",
                                          "eigen",
                                          "eigen_adjoint"};
  std::string text =
      fmt::format("{} {} x {} x {}", kOperationNames[static_cast<int>(action.operation)],
                  action.sizes.rows, action.sizes.inner, action.sizes.columns);
  for (const MatrixAccess& matrix : {action.out, action.a, action.b}) {
    text += text_of_access(procedure, {matrix.buffer, matrix.first});
  }
  return text + '\n';
}

std::string text_of_ode_action(const Procedure& procedure, const OdeAction& action) {
  const OdeShape& shape = action.code.shape;
  std::string text =
      fmt::format("{} {} x {} with {} sensitivities", shape.is_stiff != 0 ? "stiff_ode" : "ode",
                  action.arrays.time_count, shape.states, shape.columns);
  for (const Access& access : accesses_of(action)) {
    text += text_of_access(procedure, access);
  }
  return text + '\n';
}

}  // namespace

bool Loop::has(Statement::Kind kind) const {
  return std::ranges::count(statements, kind, &Statement::kind) > 0;
}

std::vector<Access> accesses_of(const Action& action) {
  if (const auto* matrices = std::get_if<MatrixAction>(&action)) {
    return {{matrices->a.buffer}, {matrices->b.buffer}, {matrices->out.buffer}};
  }
  if (const auto* ode = std::get_if<OdeAction>(&action)) {
    return {{ode->arrays.values}, {ode->arrays.derivatives}, ode->arrays.given, ode->arrays.times};
  }
  std::vector<Access> accesses;
  for (const Statement& statement : std::get<Loop>(action).statements) {
    for (const Access& access : {statement.access, statement.matrix}) {
      if (access.buffer != kAbsent) {
        accesses.push_back(access);
      }
    }
  }
  return accesses;
}

std::vector<bool> uniform_statements(const Loop& loop) {
  using Kind = Statement::Kind;
  std::vector<bool> are_uniform;
  const auto is_uniform = [&](int operand) { return operand == kAbsent || are_uniform[operand]; };
  for (const Statement& statement : loop.statements) {
    const bool is_computed = statement.kind == Kind::kApply || statement.kind == Kind::kPartial;
    are_uniform.push_back(statement.kind == Kind::kNumber ||
                          (statement.kind == Kind::kLoad && statement.access.is_uniform()) ||
                          (is_computed && std::ranges::all_of(statement.operands, is_uniform)));
  }
  return are_uniform;
}

std::vector<int> use_counts(const Loop& loop) {
  std::vector<int> counts(loop.statements.size());
  for (const Statement& statement : loop.statements) {
    for (const int operand : statement.operands) {
      if (operand != kAbsent) {
        ++counts[operand];
      }
    }
  }
  return counts;
}

Loop clearing_loop(int buffer, int size) {
  LoopBuilder loop({size});
  loop.effect(Statement::Kind::kStore, {buffer, 0, 1}, loop.number(0));
  return std::move(loop.loop());
}

std::string to_text(const Procedure& procedure) {
  std::string text;
  for (const Action& action : procedure.actions) {
    if (const auto* ode = std::get_if<OdeAction>(&action)) {
      text += text_of_ode_action(procedure, *ode);
      continue;
    }
    const auto* loop = std::get_if<Loop>(&action);
    if (loop == nullptr) {
      text += text_of_matrix_action(procedure, std::get<MatrixAction>(action));
      continue;
    }
    const bool is_scan = loop->has(Statement::Kind::kCarry);
    text += fmt::format("{} {}{}\n", is_scan ? "scan" : "map", loop->rows,
                        loop->is_backward ? " backward" : "");
    for (int i = 0; i < std::ssize(loop->statements); ++i) {
      text += text_of_statement(procedure, loop->statements[i], i);
    }
  }
  return text;
}

int LoopBuilder::add(const Statement& statement) {
  const auto place = static_cast<int>(loop_.statements.size());
  if (!statement.has_effect() && statement.kind != Statement::Kind::kCarry) {
    const Key key = {statement.kind,     statement.detail,
                     statement.operands, statement.access,
                     statement.matrix,   std::bit_cast<std::uint64_t>(statement.number)};
    if (const auto [entry, is_new] = known_.try_emplace(key, place); !is_new) {
      return entry->second;
    }
  }
  loop_.statements.push_back(statement);
  return place;
}

}  // namespace mchmc::detail
