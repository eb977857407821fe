#pragma once

// Making nodes. One whose inputs are all constants is computed at once, so that work on data alone
// is done once.

#include "targets/compiler/graph/node.hpp"

namespace mchmc::detail {

/// So many entries of a view.
struct Slice {
  View view;
  int count;
};

View view_of(Node node);

/// It repeats for any count.
View number_view(double number);

/// Equal numbers become one that repeats.
View numbers_view(std::vector<double> numbers);

template <class Primitive, class... Inputs>
View primitive_view(int size, const Inputs&... inputs) {
  static_assert(sizeof...(inputs) == Primitive::kArity);
  return view_of({Node::Kind::kPrimitive, size, {inputs...}, primitive::kNumberOf<Primitive>});
}

/// The source's entries at these indices. Evenly spaced ones need no node.
View gather(const View& source, std::vector<int> indices);

/// The parts one after another, in the simplest form that there is.
View join(const std::vector<Slice>& parts);

/// What the node would be with these inputs.
View with_inputs(const Node& node, std::vector<View> inputs);

/// A constant matrix, by rows, times a vector.
View product_view(const View& matrix, const View& vector, int rows, int columns);

}  // namespace mchmc::detail
