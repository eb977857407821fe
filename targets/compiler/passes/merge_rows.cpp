#include <algorithm>
#include <cmath>

#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/compiler/passes/rewrite_sums.hpp"
#include "targets/compiler/passes/row_classes.hpp"

namespace mchmc::detail {
namespace {

/// A row with a weight of its own costs more than a plain one, so a small gain is none.
constexpr double kLargestShareOfRowsLeft = 0.6;
/// A larger offset could leave the rest of the exponent beyond the range of float.
constexpr double kLargestOffset = 30;
constexpr int kDeepestOffset = 8;

/// The view without the data that is added to its rows, which is added to `offsets`.
View without_offsets(const View& view, std::vector<double>& offsets, double sign = 1,
                     int depth = 0) {
  const Node& node = *view.node;
  const auto count = static_cast<int>(offsets.size());
  const bool adds = node.applies<primitive::Add>();
  if (view.stride != 0 && is_constant(view)) {
    for (int row = 0; row < count; ++row) {
      offsets[row] += sign * constant_at(view, row);
    }
    return number_view(0);
  }
  if (view.stride == 0 || depth == kDeepestOffset ||
      !(adds || node.applies<primitive::Subtract>())) {
    return view;
  }
  const View left = without_offsets(part_of(node.inputs[0], view), offsets, sign, depth + 1);
  const View right =
      without_offsets(part_of(node.inputs[1], view), offsets, adds ? sign : -sign, depth + 1);
  return view_of({node.kind, count, {left, right}, node.detail});
}

/// e^(a + offset) is e^a with a weight, as for a Poisson rate with an exposure.
Root with_offsets_as_weights(const Root& term) {
  if (!term.view.node->applies<primitive::Exp>()) {
    return term;
  }
  std::vector<double> offsets(term.count);
  const View exponent = without_offsets(part_of(term.view.node->inputs[0], term.view), offsets);
  if (!std::ranges::all_of(offsets,
                           [](double offset) { return std::abs(offset) <= kLargestOffset; })) {
    return term;
  }
  const View factors = primitive_view<primitive::Exp>(term.count, numbers_view(std::move(offsets)));
  return {primitive_view<primitive::Exp>(term.count, exponent), term.count,
          primitive_view<primitive::Multiply>(term.count, term.weight, factors)};
}

std::vector<Root> with_rows_merged(const Root& given) {
  const auto [view, count, weight] = with_offsets_as_weights(given);
  RowClasses classes(count);
  if (!classes.split_by_inputs_of(view, static_cast<int>(kLargestShareOfRowsLeft * count))) {
    return {};
  }
  std::vector<double> weights(classes.count());
  for (int row = 0; row < count; ++row) {
    weights[classes[row]] += constant_at(weight, row);
  }
  return {{at_rows(view, classes.first_rows()), classes.count(), numbers_view(std::move(weights))}};
}

}  // namespace

void merge_rows(Graph& graph) {
  rewrite_sums(graph, with_rows_merged);
}

}  // namespace mchmc::detail
