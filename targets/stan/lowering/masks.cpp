#include "targets/stan/lowering/masks.hpp"

#include <fmt/format.h>

namespace mchmc::detail::stan {

bool is_same_mask(const Quantity& a, const Quantity& b) {
  if (a.is_known() || b.is_known()) {
    return false;
  }
  const View first = view_of(a.value());
  const View second = view_of(b.value());
  return first.node == second.node && first.first == second.first;
}

Value mask_of_equality(const Value& a, const Value& b) {
  return applied<primitive::LessOrEqual>(a, b) * applied<primitive::LessOrEqual>(b, a);
}

Quantity mask_of_truth(const Quantity& scalar) {
  if (scalar.is_known() && scalar.shape().empty()) {
    return scalar.number() != 0 ? 1 : 0;
  }
  const Value value = scalar.value();
  const Node& node = *view_of(value).node;
  const bool is_mask = node.applies<primitive::Less>() || node.applies<primitive::LessOrEqual>();
  return is_mask ? value : 1 - mask_of_equality(value, 0);
}

Quantity negation_of(const Quantity& mask) {
  return mask.is_known() ? Quantity(1 - mask.number()) : Quantity(1 - mask.value());
}

Quantity intersection_of(const Quantity& a, const Quantity& b) {
  if (a.is_known()) {
    return is_nowhere(a) ? a : b;
  }
  return b.is_known() ? intersection_of(b, a) : Quantity(a.value() * b.value());
}

Quantity union_of(const Quantity& a, const Quantity& b) {
  if (a.is_known()) {
    return is_nowhere(a) ? b : a;
  }
  return b.is_known() ? union_of(b, a) : Quantity(a.value() + b.value());
}

Quantity merged(const Quantity& mask, const Quantity& inside, const Quantity& outside) {
  if (mask.is_known()) {
    return is_nowhere(mask) ? outside : inside;
  }
  if (inside.shape() != outside.shape()) {
    throw NotKnown(fmt::format("a size cannot depend on a parameter, but this is {} or {}",
                               size_text(inside.shape()), size_text(outside.shape())));
  }
  if (inside.is_tuple()) {
    Quantity result = inside;
    for (std::size_t k = 0; k < result.parts().size(); ++k) {
      result.parts()[k] = merged(mask, inside.parts()[k], outside.parts()[k]);
    }
    return result;
  }
  if (inside.is_known() && outside.is_known() && inside.numbers() == outside.numbers()) {
    return inside;
  }
  return applied<primitive::Select>(mask.value(), inside.value(), outside.value());
}

}  // namespace mchmc::detail::stan
