#include <cmath>

#include "targets/compiler/passes/graph_passes.hpp"
#include "targets/compiler/passes/least_squares.hpp"

namespace mchmc::detail {
namespace {

constexpr int kLeastRowsToReduce = 16;

/// A term that is the factors times weight·(scale·(minuend − subtrahend))², summed over its rows.
struct SumOfSquares {
  std::vector<View> factors;  // each is the same in all rows
  View minuend;
  View subtrahend = number_view(0);
  View scale = number_view(1);
  double weight = 1;
};

std::optional<SumOfSquares> as_squares(View view) {
  SumOfSquares squares;
  while (view.node->applies<primitive::Multiply>()) {
    const View left = part_of(view.node->inputs[0], view);
    const View right = part_of(view.node->inputs[1], view);
    if (left.node == right.node && left.first == right.first && left.stride == right.stride) {
      squares.minuend = left;
      return squares;
    }
    if (left.stride != 0 && right.stride != 0) {
      return std::nullopt;
    }
    squares.factors.push_back(left.stride == 0 ? left : right);
    view = left.stride == 0 ? right : left;
  }
  if (view.node->applies<primitive::AbsorbingMultiply>()) {
    const std::vector<View>& inputs = view.node->inputs;
    const View plain = primitive_view<primitive::Multiply>(view.node->size, inputs[0], inputs[1]);
    std::optional<SumOfSquares> inner = as_squares(part_of(plain, view));
    if (!inner || !inner->factors.empty()) {
      return std::nullopt;
    }
    inner->factors = std::move(squares.factors);
    return inner;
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

/// Adds the terms that stand for this one, and returns whether it has found any.
bool add_reduced(const Root& term, SumOfSquares squares, std::vector<Root>& terms) {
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
    return false;
  }
  const std::optional<LinearForm> form =
      linear_form_of(squares.minuend, squares.subtrahend, std::move(scales));
  const std::optional<ReducedRows> reduced = form ? reduce_rows(*form, classes) : std::nullopt;
  if (!reduced) {
    return false;
  }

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
  return true;
}

}  // namespace

void reduce_squares(Graph& graph) {
  std::vector<Root> terms;
  for (const Root& term : graph.roots) {
    const std::optional<SumOfSquares> squares =
        term.count >= kLeastRowsToReduce ? as_squares(term.view) : std::nullopt;
    if (!squares || !add_reduced(term, *squares, terms)) {
      terms.push_back(term);
    }
  }
  graph.roots = std::move(terms);
}

}  // namespace mchmc::detail
