#include <algorithm>

#include "targets/compiler/loops/loop_passes.hpp"

namespace mchmc::detail {
namespace {

/// A compiler's time grows faster than the length of a function.
constexpr std::size_t kMostMergedStatements = 200;

/// A carry names a later statement, so one sweep would not find all.
std::vector<bool> needed_statements(const Loop& loop) {
  std::vector<bool> are_needed(loop.statements.size());
  std::vector<int> waiting;
  for (int i = 0; i < std::ssize(are_needed); ++i) {
    if (loop.statements[i].has_effect()) {
      waiting.push_back(i);
    }
  }
  while (!waiting.empty()) {
    const int i = waiting.back();
    waiting.pop_back();
    if (i != kAbsent && !are_needed[i]) {
      are_needed[i] = true;
      std::ranges::copy(loop.statements[i].operands, std::back_inserter(waiting));
    }
  }
  return are_needed;
}

Loop* if_scalar_loop(Action& action) {
  auto* loop = std::get_if<Loop>(&action);
  return loop != nullptr && loop->is_scalar() ? loop : nullptr;
}

}  // namespace

void remove_unused_statements(Loop& loop) {
  const std::vector<bool> are_needed = needed_statements(loop);
  std::vector<int> new_places;
  std::vector<Statement> kept;
  for (std::size_t i = 0; i < are_needed.size(); ++i) {
    new_places.push_back(static_cast<int>(kept.size()));
    if (are_needed[i]) {
      kept.push_back(loop.statements[i]);
    }
  }
  for (Statement& statement : kept) {
    for (int& operand : statement.operands) {
      operand = operand == kAbsent ? kAbsent : new_places[operand];
    }
  }
  loop.statements = std::move(kept);
}

void remove_unused(Procedure& procedure) {
  for (Action& action : procedure.actions) {
    if (auto* loop = std::get_if<Loop>(&action)) {
      remove_unused_statements(*loop);
    }
  }
  std::erase_if(procedure.actions, [](const Action& action) {
    return std::holds_alternative<Loop>(action) && std::get<Loop>(action).statements.empty();
  });
}

void merge_scalar_loops(Procedure& procedure) {
  std::vector<Action> merged;
  for (Action& action : procedure.actions) {
    Loop* earlier = merged.empty() ? nullptr : if_scalar_loop(merged.back());
    const Loop* later = if_scalar_loop(action);
    if (earlier == nullptr || later == nullptr ||
        earlier->statements.size() + later->statements.size() > kMostMergedStatements) {
      merged.push_back(std::move(action));
      continue;
    }
    const auto shift = static_cast<int>(earlier->statements.size());
    for (Statement statement : later->statements) {
      for (int& operand : statement.operands) {
        operand += operand == kAbsent ? 0 : shift;
      }
      earlier->statements.push_back(statement);
    }
  }
  procedure.actions = std::move(merged);
}

}  // namespace mchmc::detail
