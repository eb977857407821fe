#include "targets/compiler/graph/fold.hpp"

#include "targets/compiler/graph/entries.hpp"
#include "targets/compiler/interpreter/linear_algebra.hpp"
#include "targets/compiler/ode/assemble_ode.hpp"

namespace mchmc::detail {
namespace {

struct KnownScalars {
  const Node& node;

  static double zero() { return 0; }
  double input(int k, int i) const { return constant_at(node.inputs[k], i); }
  static double apply(int number, const std::array<double, primitive::kMostArguments>& operands) {
    return primitive::facts_of(number).value_at(operands.data());
  }
};

std::vector<double> folded_matrix(const Node& node) {
  const MatrixSizes sizes = node.matrix_sizes();
  const auto source = [&](const View& view) {
    const double* first = view.node->numbers().data() + view.first;
    return MatrixSource<double>{first, {{nullptr}, view.stride * sizes.inner, view.stride}};
  };
  std::vector<double> numbers(node.size);
  run_matrix_operation<double>(Solo(), static_cast<MatrixOperation>(node.detail), sizes,
                               source(node.inputs.front()), source(node.inputs.back()),
                               {{numbers.data()}, sizes.columns, 1});
  return numbers;
}

}  // namespace

std::vector<double> folded(const Node& node) {
  if (node.kind == Node::Kind::kMatrix) {
    return folded_matrix(node);
  }
  if (node.kind == Node::Kind::kOde) {
    return solved_at_once(node);
  }
  KnownScalars scalars = {node};
  return entries_of(node, scalars);
}

}  // namespace mchmc::detail
