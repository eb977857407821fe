#include "targets/kit/trace/cost.hpp"

#include <unordered_set>

namespace mchmc::detail {

Cost cost_of(const std::vector<const Node*>& nodes, int dimension) {
  // An entry of a node has a value, and on the way back an adjoint.
  constexpr double kValuesPerEntry = 2;

  double data_values = 0;
  double entries = 0;
  std::unordered_set<const Node*> data;
  for (const Node* node : nodes) {
    if (node->kind != Node::Kind::kPosition) {
      entries += node->kind == Node::Kind::kDot ? node->detail : node->size;
    }
    for (const View& input : node->inputs) {
      if (node->kind == Node::Kind::kProduct && is_constant(input)) {
        data_values += 1.0 * node->size * node->detail;  // Every product reads its matrix anew.
      } else if (is_constant(input) && data.insert(input.node.get()).second) {
        data_values += input.node->size;
      }
    }
  }
  return Cost::of_one_pass(dimension, data_values, kValuesPerEntry * entries);
}

}  // namespace mchmc::detail
