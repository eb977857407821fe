#include <cmath>

#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/compiler/passes/least_squares.hpp"
#include "targets/compiler/passes/rewrite_sums.hpp"

namespace mchmc::detail {
namespace {

/// A term that is the factors times weight·(scale·(minuend − subtrahend))², summed over its rows.
struct SumOfSquares {
  std::vector<View> factors;  // each is the same in all rows
  View minuend;
  View subtrahend = number_view(0);
  View scale = number_view(1);
  double weight = 1;
};

/// Takes a factor that is the same in all rows off the view, if it has one.
std::optional<View> take_common_factor(View& view) {
  for (int k = 0; k < 2 && view.node->applies<primitive::Multiply>(); ++k) {
    if (View factor = part_of(view.node->inputs[k], view); factor.stride == 0) {
      view = part_of(view.node->inputs[1 - k], view);
      return factor;
    }
  }
  return std::nullopt;
}

bool is_square(const Node& node) {
  const std::vector<View>& in = node.inputs;
  return (node.applies<primitive::Multiply>() || node.applies<primitive::AbsorbingMultiply>()) &&
         in[0].node == in[1].node && in[0].first == in[1].first && in[0].stride == in[1].stride;
}

std::optional<SumOfSquares> as_squares(View view) {
  SumOfSquares squares;
  while (const std::optional<View> factor = take_common_factor(view)) {
    squares.factors.push_back(*factor);
  }
  if (is_square(*view.node)) {
    squares.minuend = part_of(view.node->inputs[0], view);
    squares.scale = take_common_factor(squares.minuend).value_or(squares.scale);
    return squares;
  }
  if (!view.node->applies<primitive::NormalExponent>()) {
    return std::nullopt;
  }
  squares.minuend = part_of(view.node->inputs[0], view);
  squares.subtrahend = part_of(view.node->inputs[1], view);
  squares.scale = part_of(view.node->inputs[2], view);
  squares.weight = -0.5;
  return squares;
}

std::vector<Root> with_squares_reduced(const Root& term) {
  std::optional<SumOfSquares> found = as_squares(term.view);
  if (!found) {
    return {};
  }
  SumOfSquares& squares = *found;
  // Weights of one sign, and a scale that is data, go into the rows.
  const double sign = constant_at(term.weight, 0) < 0 ? -1 : 1;
  std::vector<double> scales(term.count);
  for (int i = 0; i < term.count; ++i) {
    scales[i] = std::sqrt(sign * constant_at(term.weight, i));
    scales[i] *= is_constant(squares.scale) ? constant_at(squares.scale, i) : 1;
  }
  if (is_constant(squares.scale)) {
    squares.scale = number_view(1);
  }
  std::optional<RowClasses> classes;
  if (squares.scale.stride != 0 &&
      !classes.emplace(term.count).split_by_inputs_of(squares.scale, term.count / 2)) {
    return {};
  }
  const std::optional<LinearForm> form =
      linear_form_of(squares.minuend, squares.subtrahend, std::move(scales));
  const std::optional<ReducedRows> reduced = form ? reduce_rows(*form, classes) : std::nullopt;
  if (!reduced) {
    return {};
  }

  std::vector<Root> terms;
  for (const auto& [residuals, like_rows] : reduced->parts) {
    const auto size = static_cast<int>(like_rows.size());
    const View scaled =
        primitive_view<primitive::Multiply>(size, residuals, at_rows(squares.scale, like_rows));
    View view = primitive_view<primitive::Multiply>(size, scaled, scaled);
    for (const View& factor : squares.factors) {
      view = primitive_view<primitive::Multiply>(size, view, factor);
    }
    terms.push_back({view, size, number_view(sign * squares.weight)});
  }
  return terms;
}

}  // namespace

void reduce_squares(Graph& graph) {
  rewrite_sums(graph, with_squares_reduced);
}

}  // namespace mchmc::detail
