#include "targets/compiler/graph/density_call.hpp"

#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {

DensityCall::DensityCall(const Value& variate) {
  if (depth == 0) {
    mark_as_having_prior(variate);
  }
  ++depth;
}

void mark_as_having_prior(const Value& value) {
  std::vector<const Node*> waiting = {view_of(value).node.get()};
  while (!waiting.empty()) {
    const Node& node = *waiting.back();
    waiting.pop_back();
    if (node.has_gradient && !node.is_in_density && !node.has_prior) {
      node.has_prior = true;
      for (const View& input : node.inputs) {
        waiting.push_back(input.node.get());
      }
    }
  }
}

}  // namespace mchmc::detail
