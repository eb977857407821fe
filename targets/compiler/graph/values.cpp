#include "targets/compiler/graph/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <numeric>

namespace mchmc::detail {
namespace {

thread_local const KnownKeys* known_keys = nullptr;

}  // namespace

KnownKeys::KnownKeys(std::function<double()> source)
    : source_(std::move(source)), outer_(known_keys) {
  known_keys = this;
}

KnownKeys::~KnownKeys() {
  known_keys = outer_;
}

Value value_of(Node node, std::vector<int> shape) {
  return ValueAccess::make(view_of(std::move(node)), std::move(shape));
}

Value constant(std::vector<double> numbers, std::vector<int> shape, std::string name) {
  if (shape.empty() && name.empty()) {
    return ValueAccess::make(number_view(numbers[0]), {});
  }
  const int size = size_of(shape);
  NodeData data = {.numbers = std::move(numbers), .name = std::move(name)};
  return value_of({Node::Kind::kConstant, size, {}, 0, std::move(data)}, std::move(shape));
}

Value random_keys(std::vector<int> shape) {
  const int size = size_of(shape);
  if (known_keys == nullptr) {
    return value_of({Node::Kind::kRandomKeys, size}, std::move(shape));
  }
  std::vector<double> keys(size);
  std::ranges::generate(keys, [] { return known_keys->next(); });
  return constant(std::move(keys), std::move(shape));
}

Value reshaped(const Value& value, std::vector<int> shape) {
  return ValueAccess::make(view_of(value), std::move(shape));
}

Value counting_from(double first, int count) {
  std::vector<double> numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

Value gathered(const Value& value, std::vector<int> indices, std::vector<int> shape) {
  return ValueAccess::make(gather(view_of(value), std::move(indices)), std::move(shape));
}

Value apply_primitive(int primitive, const std::vector<Value>& arguments) {
  const Value* shaped = &arguments.front();
  std::vector<View> inputs;
  inputs.reserve(arguments.size());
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
  return value_of({Node::Kind::kPrimitive, shaped->size(), std::move(inputs), primitive},
                  shaped->shape());
}

std::string describe(const Value& value) {
  const Node& node = *view_of(value).node;
  const std::string& name = node.data().name;
  if (name.empty()) {
    return describe(value.shape());
  }
  return fmt::format("{}'{}' ({})", value.size() < node.size ? "a part of " : "", name,
                     describe(value.shape()));
}

void require_axes(const Value& value, std::size_t axes, std::string_view function) {
  if (value.shape().size() != axes) {
    const char* wanted = axes == 0 ? "a scalar" : (axes == 1 ? "a vector" : "a matrix");
    throw InputError(fmt::format("{} needs {}, not {}", function, wanted, describe(value)));
  }
}

}  // namespace mchmc::detail
