#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "targets/compiler/loops/loop_passes.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// The buffers that the action reads or writes, some of them more than once.
std::vector<int> buffers_touched_by(const Action& action) {
  std::vector<int> buffers;
  for (const Access& access : accesses_of(action)) {
    buffers.push_back(access.buffer);
  }
  return buffers;
}

bool covers(const Statement& statement, int rows, int size) {
  return statement.kind == Statement::Kind::kAccumulate && statement.access.table == kAbsent &&
         rows == size && (rows == 1 || statement.access.stride != 0);
}

/// The places in the workspace that are free.
class FreeSpace {
 public:
  int end() const { return static_cast<int>(end_); }

  int take(int size) {
    // A small array would spoil a large gap for the next array of its size.
    const auto gap = gaps_.lower_bound(size);
    if (gap == gaps_.end() || gap->first > 2 * size) {
      end_ += size;
      if (end_ > kMostEntries) {
        throw InputError(
            fmt::format("the model needs over {} intermediate values a chain", kMostEntries));
      }
      return end() - size;
    }
    const int first = gap->second;
    gaps_.erase(gap);
    return first;
  }

  void give_back(int first, int size) { gaps_.emplace(size, first); }

 private:
  std::multimap<int, int> gaps_;  // by their sizes
  std::int64_t end_ = 0;
};

}  // namespace

void clear_buffers(Procedure& procedure) {
  std::vector<bool> are_written(procedure.buffers.size());
  std::vector<Action> actions;
  const auto write = [&](int buffer, bool adds) {
    if (adds && !are_written[buffer]) {
      actions.emplace_back(clearing_loop(buffer, procedure.buffers[buffer].size));
    }
    are_written[buffer] = true;
  };
  for (Action& action : procedure.actions) {
    if (const auto* matrices = std::get_if<MatrixAction>(&action)) {
      write(matrices->out.buffer,
            matrices->operation == MatrixOperation::kAddProduct ||
                matrices->operation == MatrixOperation::kSubtractLowerProduct);
    } else if (const auto* ode = std::get_if<OdeAction>(&action)) {
      write(ode->arrays.values, false);
      write(ode->arrays.derivatives, false);
    } else {
      Loop& loop = std::get<Loop>(action);
      std::map<int, int> touches;
      for (const int buffer : buffers_touched_by(action)) {
        ++touches[buffer];
      }
      for (Statement& statement : loop.statements) {
        const int buffer = statement.access.buffer;
        if (!statement.has_effect() || buffer == kAbsent) {
          continue;
        }
        if (!are_written[buffer] && touches[buffer] == 1 &&
            covers(statement, loop.rows, procedure.buffers[buffer].size)) {
          statement.kind = Statement::Kind::kStore;
        }
        write(buffer, statement.kind != Statement::Kind::kStore);
      }
    }
    actions.push_back(std::move(action));
  }
  procedure.actions = std::move(actions);
}

void place_buffers(Procedure& procedure, bool reuses) {
  std::vector<Buffer>& buffers = procedure.buffers;
  std::vector<int> last_actions(buffers.size(), kAbsent);
  for (int i = 0; i < std::ssize(procedure.actions); ++i) {
    for (const int buffer : buffers_touched_by(procedure.actions[i])) {
      last_actions[buffer] = i;
    }
  }
  FreeSpace space;
  std::vector<bool> are_placed(buffers.size());
  for (int i = 0; i < std::ssize(procedure.actions); ++i) {
    std::vector<int> touched = buffers_touched_by(procedure.actions[i]);
    std::erase_if(touched, [&](int buffer) { return buffers[buffer].space != Space::kWork; });
    for (const int buffer : touched) {
      if (!are_placed[buffer]) {
        buffers[buffer].first = space.take(buffers[buffer].size);
        are_placed[buffer] = true;
      }
    }
    for (const int buffer : touched) {
      if (reuses && last_actions[buffer] == i) {
        space.give_back(buffers[buffer].first, buffers[buffer].size);
        last_actions[buffer] = kAbsent;
      }
    }
  }
  procedure.workspace = space.end();
}

}  // namespace mchmc::detail
