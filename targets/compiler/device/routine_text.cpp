#include "targets/compiler/device/routine_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "targets/compiler/generator/statement_text.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMostRowsWrittenOut = 4;
constexpr std::size_t kMostStatementsWrittenOut = 160;
constexpr int kLargestHeldBuffer = 32;
/// A shorter buffer is not worth the gap that aligning it leaves.
constexpr int kShortestAlignedBuffer = 32;

bool is_product(const Statement& statement) {
  return statement.matrix.buffer != kAbsent;
}

}  // namespace

bool is_written_out(const Loop& loop) {
  if (loop.is_sequential() || std::ranges::any_of(loop.statements, is_product)) {
    return loop.is_scalar();
  }
  return loop.rows == 1 || (loop.rows <= kMostRowsWrittenOut &&
                            loop.rows * loop.statements.size() <= kMostStatementsWrittenOut);
}

RoutineText::RoutineText(const Procedure& its_procedure, DeviceConstants& its_constants)
    : procedure(its_procedure), constants(its_constants) {
  find_held_buffers();
  place_work();
  for (std::size_t buffer = 0; buffer < are_held_.size(); ++buffer) {
    if (are_held_[buffer]) {
      add(fmt::format("V held{}[{}] = {{}};\n", buffer, procedure.buffers[buffer].size));
    }
  }
}

void RoutineText::find_held_buffers() {
  for (const Buffer& buffer : procedure.buffers) {
    are_held_.push_back(buffer.space == Space::kWork && buffer.size > 0 &&
                        buffer.size <= kLargestHeldBuffer);
  }
  for (const Action& action : procedure.actions) {
    const auto* loop = std::get_if<Loop>(&action);
    if (loop == nullptr) {
      for (const Access& access : accesses_of(action)) {
        are_held_[access.buffer] = false;
      }
    } else if (!is_written_out(*loop)) {
      for (const Statement& statement : loop->statements) {
        const bool is_by_row = !statement.access.is_uniform() || is_product(statement) ||
                               statement.kind == Statement::Kind::kStore;
        if (statement.access.buffer != kAbsent && is_by_row) {
          are_held_[statement.access.buffer] = false;
        }
      }
    }
  }
}

/// Buffers that share a place in the interpreter's workspace share one here.
void RoutineText::place_work() {
  std::map<int, int> sizes;
  for (std::size_t i = 0; i < procedure.buffers.size(); ++i) {
    const Buffer& buffer = procedure.buffers[i];
    if (buffer.space == Space::kWork && !are_held_[i]) {
      sizes[buffer.first] = std::max(sizes[buffer.first], buffer.size);
    }
  }
  std::map<int, int> moved;
  for (const auto& [first, size] : sizes) {
    moved[first] = size >= kShortestAlignedBuffer ? padded(buffers_end_) : buffers_end_;
    buffers_end_ = moved[first] + size;
  }
  for (const Buffer& buffer : procedure.buffers) {
    firsts_.push_back(buffer.space == Space::kWork ? moved[buffer.first] : buffer.first);
  }
  workspace_ = buffers_end_;
  end_loop();
}

int RoutineText::region_of(int buffer) const {
  const Space space = procedure.buffers[buffer].space;
  return space == Space::kWork ? firsts_[buffer] : -static_cast<int>(space);
}

std::string RoutineText::vector_at(int buffer, int entry) const {
  constexpr std::array kSpaces = {"", "", "at.x", "at.workspace", "output"};
  return fmt::format("{}.from({})", kSpaces[static_cast<int>(procedure.buffers[buffer].space)],
                     firsts_[buffer] + entry);
}

std::string RoutineText::temporary(std::int64_t size) {
  const int first = padded(static_cast<int>(temporary_end_));
  temporary_end_ = first + size;
  if (temporary_end_ > kMostEntries) {
    throw RunError("the model has too many intermediate values for a compiled kernel");
  }
  workspace_ = std::max(workspace_, temporary_end_);
  return fmt::format("at.workspace.from({})", first);
}

void RoutineText::settle() {
  if (!read_.empty() || !written_.empty()) {
    add("team.synchronise();\n");
  }
  read_.clear();
  written_.clear();
}

std::string RoutineText::read(int buffer, int entry) {
  if (procedure.buffers[buffer].space == Space::kConstants) {
    return constants.datum(procedure.buffers[buffer], entry);
  }
  if (are_held_[buffer]) {
    return fmt::format("held{}[{}]", buffer, entry);
  }
  if (written_.contains(region_of(buffer))) {
    settle();
  }
  // No routine writes the position, and the sampler passes a barrier before it does.
  if (procedure.buffers[buffer].space != Space::kPosition) {
    read_.insert(region_of(buffer));
  }
  return vector_at(buffer, entry) + "[0]";
}

void RoutineText::write(int buffer, int entry, std::string_view assignment,
                        std::string_view value) {
  if (are_held_[buffer]) {
    return add(fmt::format("held{}[{}] {} {};\n", buffer, entry, assignment, value));
  }
  if (read_.contains(region_of(buffer))) {
    settle();
  }
  written_.insert(region_of(buffer));
  add(fmt::format("if (team.rank() == 0) {}[0] {} {};\n", vector_at(buffer, entry), assignment,
                  value));
}

void RoutineText::add_value(const Statement& statement, int place, int row) {
  if (statement.kind == Statement::Kind::kNumber) {
    add(fmt::format("V v{} = {};\n", place, constants.number(statement.number)));
  } else if (statement.kind == Statement::Kind::kLoad) {
    const Access& access = statement.access;
    add(fmt::format("V v{} = {};\n", place,
                    read(access.buffer, entry_in_row(procedure, access, row))));
  } else {
    add(formula_text(statement, place));
  }
}

}  // namespace mchmc::detail
