#include <mchmc/kit/functions.hpp>

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/arrays/rows.hpp"

namespace mchmc {

using detail::applied;
using detail::describe;
using detail::Node;
using detail::require_axes;
using detail::reshaped;
using detail::value_of;
using detail::View;
using detail::view_of;
namespace primitive = detail::primitive;

namespace {

Value whole_power(const Value& base, int exponent) {
  if (exponent < 0) {
    return 1 / whole_power(base, -exponent);
  }
  if (exponent < 2) {
    return exponent == 1 ? base : select(base < 0, 1, 1);
  }
  const Value even = square(whole_power(base, exponent / 2));
  return exponent % 2 == 0 ? even : even * base;
}

}  // namespace

Value abs(const Value& x) {
  return select(x < 0, -x, x);
}

Value square(const Value& x) {
  return x * x;
}

Value sqrt(const Value& x) {
  return applied<primitive::Sqrt>(x);
}

Value exp(const Value& x) {
  return applied<primitive::Exp>(x);
}

Value expm1(const Value& x) {
  return applied<primitive::Expm1>(x);
}

// A positive parameter is an exponential, and most of its densities want the logarithm back.
Value log(const Value& x) {
  const View& view = view_of(x);
  if (!view.node->applies<primitive::Exp>()) {
    return applied<primitive::Log>(x);
  }
  return detail::ValueAccess::make(detail::part_of(view.node->inputs[0], view), x.shape());
}

Value log1p(const Value& x) {
  return applied<primitive::Log1p>(x);
}

Value pow(const Value& base, const Value& exponent) {
  if (exponent.shape().empty() && is_constant(view_of(exponent))) {
    const double power = exponent.number();
    if (power == std::floor(power) && std::abs(power) < 1e9) {
      return whole_power(base, static_cast<int>(power));
    }
  }
  return exp(exponent * log(base));
}

Value tanh(const Value& x) {
  return applied<primitive::Tanh>(x);
}

Value sin(const Value& x) {
  return applied<primitive::Sin>(x);
}

Value cos(const Value& x) {
  return applied<primitive::Cos>(x);
}

Value erf(const Value& x) {
  return applied<primitive::Erf>(x);
}

Value lgamma(const Value& x) {
  return applied<primitive::Lgamma>(x);
}

Value inv_logit(const Value& x) {
  return applied<primitive::InvLogit>(x);
}

Value log1p_exp(const Value& x) {
  return log_sum_exp(x, 0);
}

Value log_sum_exp(const Value& a, const Value& b) {
  return applied<primitive::LogAddExp>(a, b);
}

Value select(const Condition& condition, const Value& if_true, const Value& if_false) {
  return applied<primitive::Select>(detail::ValueAccess::holds(condition), if_true, if_false);
}

Value sum(const Value& x) {
  return value_of({Node::Kind::kSum, 1, {view_of(x)}, x.size()}, {});
}

Value log_sum_exp(const Value& x) {
  return x.size() == 0 ? -HUGE_VAL : detail::folded_in_pairs(detail::flattened(x), log_sum_exp);
}

Value dot(const Value& a, const Value& b) {
  if (a.shape() != b.shape()) {
    throw InputError(fmt::format("dot() needs one shape, not {} and {}", describe(a), describe(b)));
  }
  return sum(applied<primitive::AbsorbingMultiply>(a, b));
}

Value cumulative_sum(const Value& vector) {
  require_axes(vector, 1, "cumulative_sum()");
  return value_of({Node::Kind::kCumulate, vector.size(), {view_of(vector)}}, vector.shape());
}

Value stack(const std::vector<Value>& parts) {
  std::vector<int> shape = parts.empty() ? std::vector<int>() : parts.front().shape();
  for (const Value& part : parts) {
    if (part.shape() != shape) {
      throw InputError(fmt::format("stack() needs one shape, not {} and {}",
                                   describe(parts.front()), describe(part)));
    }
  }
  shape.insert(shape.begin(), static_cast<int>(parts.size()));
  return reshaped(concatenate(parts), shape);
}

Value concatenate(const std::vector<Value>& parts) {
  std::vector<detail::Slice> slices;
  int size = 0;
  for (const Value& part : parts) {
    slices.push_back({view_of(part), part.size()});
    size = detail::size_of({size + part.size()});
  }
  return detail::ValueAccess::make(detail::join(slices), {size});
}

Value with_gradient(const Value& value, const std::vector<Derivative>& derivatives) {
  require_axes(value, 0, "with_gradient()");
  Value result = detail::without_gradient(value);
  for (const auto& [input, gradient] : derivatives) {
    // The difference is 0, with the input's derivative. The identity keeps it from being taken
    // apart.
    result += dot(detail::without_gradient(gradient),
                  applied<primitive::Identity>(input - detail::without_gradient(input)));
  }
  return result;
}

}  // namespace mchmc
