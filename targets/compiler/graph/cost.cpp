#include "targets/compiler/graph/cost.hpp"

#include <unordered_set>

#include "targets/compiler/ode/system.hpp"

namespace mchmc::detail {
namespace {

double entries_computed_by(const Node& node) {
  switch (node.kind) {
    case Node::Kind::kPosition:
    case Node::Kind::kSettings:
      return 0;
    case Node::Kind::kSum:
      return node.detail;
    case Node::Kind::kScan:
      return 1.0 * node.detail * static_cast<double>(node.data().body->statements.size());
    case Node::Kind::kMatrix: {
      // Of the multiply-adds of a full product, these take about so many.
      const auto operation = static_cast<MatrixOperation>(node.detail);
      const double share = operation == MatrixOperation::kCholesky ? 1.0 / 6
                           : operation == MatrixOperation::kInvert ? 3
                           : operation == MatrixOperation::kEigen  ? 15
                                                                   : 1;
      const auto [rows, inner, columns] = node.matrix_sizes();
      return share * rows * inner * columns;
    }
    default:
      return node.size;
  }
}

/// The solver's own, which has no way back.
double operations_of_ode(const Node& node) {
  const OdeSystem& system = *node.data().ode;
  const OdeWork work =
      work_of(code_of(system, system.with_gradient), system.relative_tolerance, node.detail);
  return work.in_formulas + work.in_method;
}

}  // namespace

Cost cost_of(const Graph& terms, int dimension) {
  // An entry of a node has a value, and on the way back an adjoint.
  constexpr double kValuesPerEntry = 2;

  double data_values = 0;
  double entries = 0;
  double in_solvers = 0;
  std::unordered_set<const Node*> data;
  const auto count_data = [&](const View& view, int count) {
    if (is_constant(view) && data.insert(view.node.get()).second) {
      data_values += view.stride == 0 ? 1 : count;
    }
  };
  for (const NodePointer& node : nodes_of(terms)) {
    entries += entries_computed_by(*node);
    in_solvers += node->kind == Node::Kind::kOde ? operations_of_ode(*node) : 0;
    for (std::size_t k = 0; k < node->inputs.size(); ++k) {
      if (node->kind == Node::Kind::kProduct && k == 0) {
        data_values += node->count_of_input(0);  // Every product reads its matrix anew.
      } else {
        count_data(node->inputs[k], node->count_of_input(k));
      }
    }
  }
  for (const Root& term : terms.roots) {
    entries += term.count;
    count_data(term.weight, term.count);
  }
  Cost cost = Cost::of_one_pass(dimension, data_values, kValuesPerEntry * entries);
  cost.operations += in_solvers;
  cost.in_one_lane = in_solvers;
  return cost;
}

}  // namespace mchmc::detail
