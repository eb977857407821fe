#include "targets/compiler/graph/node.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

std::atomic<std::uint64_t> next_serial = 0;

/// Entry i of a node whose inputs are constants. `done` has the entries before it.
double constant_entry(const Node& node, int i, const std::vector<double>& done) {
  const auto input = [&](int k, int entry) { return constant_at(node.inputs[k], entry); };
  double result = 0;
  if (node.kind == Node::Kind::kPrimitive) {
    primitive::All::visit(node.detail, [&]<class Primitive>(Primitive) {
      result = primitive::apply<Primitive>([&](int k) { return input(k, i); })[0];
    });
  } else if (node.kind == Node::Kind::kGather) {
    result = input(0, node.integers[i]);
  } else if (node.kind == Node::Kind::kCumulate) {
    result = input(0, i) + (i > 0 ? done.back() : 0);
  } else {
    // A dot is a product with one row.
    for (int column = 0; column < node.detail; ++column) {
      result += input(0, i * node.detail + column) * input(1, column);
    }
  }
  return result;
}

std::vector<double> constant_entries(const Node& node) {
  std::vector<double> numbers;
  if (node.kind == Node::Kind::kConcatenate) {
    for (std::size_t k = 0; k < node.inputs.size(); ++k) {
      for (int i = 0; i < node.integers[k]; ++i) {
        numbers.push_back(constant_at(node.inputs[k], i));
      }
    }
    return numbers;
  }
  for (int i = 0; i < node.size; ++i) {
    numbers.push_back(constant_entry(node, i, numbers));
  }
  return numbers;
}

}  // namespace

Node::Node(Kind its_kind, int its_size, std::vector<View> its_inputs, int its_detail,
           std::vector<int> its_integers)
    : kind(its_kind),
      size(its_size),
      inputs(std::move(its_inputs)),
      detail(its_detail),
      integers(std::move(its_integers)),
      has_gradient(kind == Kind::kPosition ||
                   std::any_of(inputs.begin(), inputs.end(),
                               [](const View& input) { return input.node->has_gradient; })),
      serial(next_serial++) {}

// A long time series is a long chain of nodes, and freeing it by recursion would overflow the
// stack.
Node::~Node() {
  while (!inputs.empty()) {
    const std::shared_ptr<const Node> input = std::move(inputs.back().node);
    inputs.pop_back();
    if (input.use_count() == 1) {
      std::move(input->inputs.begin(), input->inputs.end(), std::back_inserter(inputs));
      input->inputs.clear();
    }
  }
}

Value value_of(Node node, std::vector<int> shape) {
  const bool is_computed = node.kind != Node::Kind::kConstant &&
                           node.kind != Node::Kind::kPosition &&
                           node.kind != Node::Kind::kRandomKeys;
  if (is_computed && std::all_of(node.inputs.begin(), node.inputs.end(), is_constant)) {
    return constant(constant_entries(node), std::move(shape));
  }
  return ValueAccess::make({std::make_shared<const Node>(std::move(node))}, std::move(shape));
}

Value constant(std::vector<double> numbers, std::vector<int> shape, std::string name) {
  Node node(Node::Kind::kConstant, size_of(shape));
  node.numbers = std::move(numbers);
  node.name = std::move(name);
  return value_of(std::move(node), std::move(shape));
}

Value random_keys(std::vector<int> shape) {
  const int size = size_of(shape);
  return value_of({Node::Kind::kRandomKeys, size}, std::move(shape));
}

Value reshaped(const Value& value, std::vector<int> shape) {
  return ValueAccess::make(view_of(value), std::move(shape));
}

Value gathered(const Value& value, std::vector<int> indices, std::vector<int> shape) {
  const int size = size_of(shape);
  return value_of({Node::Kind::kGather, size, {view_of(value)}, 0, std::move(indices)},
                  std::move(shape));
}

Value apply_primitive(int primitive, const std::vector<Value>& arguments, bool is_held) {
  const Value* shaped = &arguments.front();
  std::vector<View> inputs;
  for (const Value& argument : arguments) {
    inputs.push_back(view_of(argument));
    if (argument.shape().empty()) {
      inputs.back().stride = 0;
    } else if (shaped->shape().empty()) {
      shaped = &argument;
    } else if (argument.shape() != shaped->shape()) {
      const bool may_be_product = shaped->shape().size() == 2;
      throw InputError(fmt::format("cannot combine {} with {}, entry by entry{}", describe(*shaped),
                                   describe(argument),
                                   may_be_product ? "; the matrix product is matmul()" : ""));
    }
  }
  Node node(Node::Kind::kPrimitive, shaped->size(), std::move(inputs), primitive);
  node.has_gradient = node.has_gradient && !is_held;
  return value_of(std::move(node), shaped->shape());
}

std::string describe(const Value& value) {
  const Node& node = *view_of(value).node;
  if (node.name.empty()) {
    return describe(value.shape());
  }
  return fmt::format("{}'{}' ({})", value.size() < node.size ? "a part of " : "", node.name,
                     describe(value.shape()));
}

void require_axes(const Value& value, std::size_t axes, std::string_view function) {
  if (value.shape().size() != axes) {
    const char* wanted = axes == 0 ? "a scalar" : (axes == 1 ? "a vector" : "a matrix");
    throw InputError(fmt::format("{} needs {}, not {}", function, wanted, describe(value)));
  }
}

}  // namespace mchmc::detail
