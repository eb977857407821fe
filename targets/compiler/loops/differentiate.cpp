#include <algorithm>

#include "targets/compiler/loops/adjoints.hpp"
#include "targets/compiler/loops/loop_passes.hpp"

namespace mchmc::detail {
namespace {

/// For the coordinates that ln p does not depend on.
void clear_unreached_gradient(Procedure& procedure, int dimension) {
  std::map<int, int> reached = {{dimension, 0}};
  for (const Buffer& buffer : procedure.buffers) {
    if (buffer.space == Space::kOutput) {
      reached[buffer.first] = buffer.size;
    }
  }
  int first = 0;
  for (const auto& [next, size] : reached) {
    if (next > first) {
      const int buffer = procedure.add_buffer({Space::kOutput, next - first, first});
      procedure.actions.emplace_back(clearing_loop(buffer, next - first));
    }
    first = next + size;
  }
}

}  // namespace

void differentiate(Procedure& procedure, int dimension) {
  Adjoints adjoints(procedure);
  std::vector<Action> backward;
  // The loops of terms are the last, so they have all been seen when the first other one is.
  for (auto action = procedure.actions.rbegin(); action != procedure.actions.rend(); ++action) {
    auto* loop = std::get_if<Loop>(&*action);
    if (auto* ode = std::get_if<OdeAction>(&*action)) {
      std::ranges::move(reverse_of(*ode, adjoints), std::back_inserter(backward));
    } else if (loop == nullptr) {
      std::ranges::move(reverse_of(std::get<MatrixAction>(*action), adjoints),
                        std::back_inserter(backward));
    } else if (loop->has(Statement::Kind::kAddToTotal)) {
      append_reverse(*loop, adjoints);
    } else {
      backward.emplace_back(reverse_of(*loop, adjoints));
    }
  }
  std::ranges::move(backward, std::back_inserter(procedure.actions));
  clear_unreached_gradient(procedure, dimension);
  remove_unused(procedure);
}

}  // namespace mchmc::detail
