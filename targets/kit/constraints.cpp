#include "targets/kit/constraints.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc {

using Kind = detail::Support::Kind;

Constraint lower(const Value& bound) {
  return Constraint({Kind::kLower, bound});
}

Constraint upper(const Value& bound) {
  return Constraint({Kind::kUpper, {}, bound});
}

Constraint between(const Value& low, const Value& high) {
  return Constraint({Kind::kBetween, low, high});
}

Constraint ordered() {
  return Constraint({Kind::kOrdered, -HUGE_VAL});
}

Constraint positive_ordered() {
  return Constraint({Kind::kOrdered, 0});
}

Constraint simplex() {
  return Constraint({Kind::kSimplex});
}

namespace detail {
namespace {

bool is_number(const Value& value, double number) {
  return value.shape().empty() && is_constant(view_of(value)) && value.number() == number;
}

Constrained in_order(const Value& x, bool is_positive) {
  if (is_positive || x.size() == 0) {
    return {cumulative_sum(mchmc::exp(x)), x};
  }
  const Value log_gaps = x.tail(x.size() - 1);
  return {cumulative_sum(concatenate({x[0], mchmc::exp(log_gaps)})), log_gaps};
}

/// Stick breaking, in logarithms, and shifted so that x = 0 gives equal shares. The Jacobian is the
/// product of the shares.
Constrained on_simplex(const Value& x) {
  std::vector<double> shifts(x.size());
  for (int k = 0; k < x.size(); ++k) {
    shifts[k] = std::log(x.size() - k);
  }
  const Value logits = x - shifts;
  const Value log_left = concatenate({0, -cumulative_sum(log1p_exp(logits))});
  const Value log_shares = log_left - concatenate({log1p_exp(-logits), 0});
  return {mchmc::exp(log_shares), log_shares};
}

Constrained by_rows(const Support& support, const Value& x) {
  std::vector<Value> rows;
  std::vector<Value> log_jacobians;
  for (int row = 0; row < x.rows(); ++row) {
    const Constrained constrained = constrain(support, x[row]);
    rows.push_back(constrained.value);
    log_jacobians.push_back(constrained.log_jacobian);
  }
  return {stack(rows), concatenate(log_jacobians)};
}

}  // namespace

std::vector<int> unconstrained_shape(const Support& support, const std::vector<int>& shape) {
  for (const Value& bound : {support.low, support.high}) {
    if (!bound.shape().empty() && bound.shape() != shape) {
      throw InputError(
          fmt::format("{} cannot be the bound of {}", describe(bound), describe(shape)));
    }
  }
  if (support.kind == Kind::kBetween) {
    const Value widths = support.high - support.low;
    for (int i = 0; is_constant(view_of(widths)) && i < widths.size(); ++i) {
      const double width = constant_at(view_of(widths), i);
      if (!(width > 0 && std::isfinite(width))) {
        throw InputError("between() needs finite bounds, and the lower one first");
      }
    }
  }
  std::vector<int> result = shape;
  const bool is_simplex = support.kind == Kind::kSimplex;
  if ((is_simplex || support.kind == Kind::kOrdered) && shape.empty()) {
    throw InputError("a scalar cannot be ordered or a simplex");
  }
  if (is_simplex && --result.back() < 0) {
    throw InputError("a simplex needs at least one entry");
  }
  return result;
}

Constrained constrain(const Support& support, const Value& x) {
  const auto& [kind, low, high] = support;
  switch (kind) {
    case Kind::kNone:
      break;
    case Kind::kLower:
      return {is_number(low, 0) ? mchmc::exp(x) : low + mchmc::exp(x), x};
    case Kind::kUpper:
      return {high - mchmc::exp(x), x};
    case Kind::kBetween:
      // Measured from the nearer bound, so that rounding cannot cross the other.
      return {select(x < 0, low + (high - low) * inv_logit(x), high - (high - low) * inv_logit(-x)),
              mchmc::log(high - low) - log1p_exp(x) - log1p_exp(-x)};
    case Kind::kOrdered:
      return x.shape().size() == 2 ? by_rows(support, x) : in_order(x, is_number(low, 0));
    case Kind::kSimplex:
      return x.shape().size() == 2 ? by_rows(support, x) : on_simplex(x);
  }
  return {x, 0};
}

}  // namespace detail
}  // namespace mchmc
