#include "targets/kit/distributions/requirements.hpp"

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {
namespace {

bool is_constant_throughout(const Value& value, bool (*holds)(double)) {
  const View& view = view_of(value);
  if (!is_constant(view)) {
    return false;
  }
  for (int i = 0; i < value.size(); ++i) {
    if (!holds(constant_at(view, i))) {
      return false;
    }
  }
  return true;
}

}  // namespace

void Requirements::of_constant(const Value& value, const Domain& domain, const char* role) const {
  check(value, domain, (function_ + ": " + role).c_str());
}

void Requirements::positive(const Value& value, const char* role) {
  of_constant(value, kPositive, role);
  if (!is_exponential(value)) {
    add_guard(value, value > 0);
  }
}

// A logarithm of 0 may merely make the result −∞. The guard needs no comparison, and outside a
// mixture it joins the logarithm's own weight.
Value Requirements::log_of_positive(const Value& value, const char* role) {
  of_constant(value, kPositive, role);
  Value logarithm = mchmc::log(value);
  if (!is_constant(view_of(value)) && !is_exponential(value)) {
    guards_.push_back(0 * logarithm);
  }
  return logarithm;
}

void Requirements::not_negative(const Value& value, const char* role) {
  of_constant(value, kNotNegative, role);
  if (!is_exponential(value)) {
    add_guard(value, value >= 0);
  }
}

void Requirements::probability(const Value& value, const char* role) {
  of_constant(value, kProbability, role);
  if (!view_of(value).node->applies<primitive::InvLogit>()) {
    add_guard(value, value * (1 - value) >= 0);
  }
}

void Requirements::count(const Value& value, const char* role) {
  of_constant(value, kCount, role);
  not_negative(value, role);
}

void Requirements::binary(const Value& value, const char* role) {
  of_constant(value, kBinary, role);
  probability(value, role);
}

Value Requirements::guarded(Value result) const {
  for (const Value& guard : guards_) {
    result += guard;
  }
  return result;
}

void Requirements::add_guard(const Value& value, const Condition& condition) {
  if (!is_constant(view_of(value))) {
    guards_.push_back(nan_unless(condition));
  }
}

// The weight stays a plain factor, and the logarithm is still taken once for all weights.
Value weighted_log(const Value& weight, const Value& logarithm) {
  const bool is_safe = is_constant_throughout(weight, [](double x) { return x != 0; }) ||
                       is_constant_throughout(logarithm, [](double x) { return std::isfinite(x); });
  if (is_safe) {
    return weight * logarithm;
  }
  if (is_constant(view_of(weight))) {
    return applied<primitive::AbsorbingMultiply>(weight, logarithm);
  }
  const Value finite = mchmc::select(logarithm <= -HUGE_VAL, 0, logarithm);
  return weight * mchmc::select(mchmc::abs(weight) <= 0, finite, logarithm);
}

Value log_of_power(const Value& log_base, const Value& exponent) {
  return is_constant(view_of(log_base)) ? weighted_log(exponent, log_base) : exponent * log_base;
}

}  // namespace mchmc::detail
