#include "targets/stan/library/functions/table.hpp"

#include <fmt/format.h>

#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc::detail::stan::functions {
namespace {

void require_known(const Call& call, int k, std::string_view role) {
  if (!call.arguments[k].is_known()) {
    throw NotKnown(
        fmt::format("{} must follow from the data alone, but it depends on a parameter", role));
  }
}

}  // namespace

Builtin entrywise(std::string signatures, Formula formula, OfNumbers of_numbers) {
  return {std::move(signatures), std::move(formula), Form::kEntrywise, of_numbers};
}

Builtin unary(Value (*formula)(const Value&), OfNumbers of_numbers) {
  return entrywise(
      kUnary, [=](const Call& call) { return formula(call[0]); }, of_numbers);
}

Builtin unary(Value (*formula)(const Argument&), OfNumbers of_numbers) {
  return entrywise(
      kUnary, [=](const Call& call) { return formula(call[0]); }, of_numbers);
}

Builtin binary(Value (*formula)(const Value&, const Value&), OfNumbers of_numbers) {
  const auto of_call = [=](const Call& call) { return formula(call[0], call[1]); };
  return entrywise(kBinary, of_call, of_numbers);
}

Builtin binary(Value (*formula)(const Argument&, const Argument&), OfNumbers of_numbers) {
  const auto of_call = [=](const Call& call) { return formula(call[0], call[1]); };
  return entrywise(kBinary, of_call, of_numbers);
}

Builtin entrywise_of_known(std::string signatures, OfNumbers of_numbers) {
  const auto refuse = [](const Call& /*call*/) -> Quantity {
    throw NotKnown("its arguments must follow from the data alone, but one depends on a parameter");
  };
  return entrywise(std::move(signatures), refuse, of_numbers);
}

Formula part_of_result(int k, Quantity (*formula)(const Call&)) {
  return [=](const Call& call) { return formula(call).parts()[k]; };
}

std::vector<double> known_numbers(const Call& call, int k, std::string_view role) {
  require_known(call, k, role);
  return call.arguments[k].numbers();
}

int known_integer(const Call& call, int k, std::string_view role) {
  require_known(call, k, role);
  return call.integer(k);
}

int known_size(const Call& call, int k, std::string_view role) {
  const int size = known_integer(call, k, role);
  if (size < 0) {
    throw InputError(fmt::format("{} must not be negative, but is {}", role, size));
  }
  return size;
}

int count_of_sample(const Call& call) {
  const int count = call.arguments[0].size();
  if (count == 0) {
    throw InputError("there must be at least one element");
  }
  return count;
}

void require_same_shape(const Call& call, int first, int second) {
  if (call.shape(first) != call.shape(second)) {
    throw InputError(fmt::format("the sizes must agree, but are {} and {}",
                                 size_text(call.shape(first)), size_text(call.shape(second))));
  }
}

int order_of_square(const Call& call, int k) {
  const std::vector<int>& shape = call.shape(k);
  if (shape[0] != shape[1]) {
    throw InputError(fmt::format("the matrix must be square, but is {}", size_text(shape)));
  }
  return shape[0];
}

void require_inner_sizes(int columns, int rows) {
  if (columns != rows) {
    throw InputError(
        fmt::format("the sizes must agree, but {} columns meet {} rows", columns, rows));
  }
}

void require_symmetry(const Call& call, int k) {
  order_of_square(call, k);
  call.effects.require(unless_symmetric(call[k], "the matrix") >= 0,
                       "the matrix must be symmetric");
}

std::vector<int> shape_as_matrix(const Call& call, int k) {
  const std::vector<int>& shape = call.shape(k);
  if (shape.size() == 2) {
    return shape;
  }
  const int size = size_of(shape);
  return call.types[k].is(Base::kRowVector) ? std::vector{1, size} : std::vector{size, 1};
}

Value as_matrix(const Call& call, int k) {
  return reshaped(call[k], shape_as_matrix(call, k));
}

Value identity(int order) {
  return tabulated({order, order}, [&](int i) { return i % (order + 1) == 0 ? 1 : 0; }).value();
}

Value indicator(const Condition& holds) {
  return ValueAccess::holds(holds);
}

Value square_of_first(const Call& call) {
  const Value x = call[0];
  const View& view = view_of(x);
  if (!view.node->applies<primitive::Sqrt>()) {
    return square(x);
  }
  Value radicand = ValueAccess::make(part_of(view.node->inputs[0], view), x.shape());
  call.effects.require(radicand >= 0, "the root of a negative number is squared");
  return radicand;
}

Value greater_of(const Value& a, const Value& b) {
  return select(a < b, b, select(b <= HUGE_VAL, a, b));
}

}  // namespace mchmc::detail::stan::functions
