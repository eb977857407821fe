// Circular and hyperbolic functions.

#include <cmath>
#include <numbers>

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/elementwise/shared.hpp"
#include "targets/kit/signatures.hpp"

namespace mchmc {

using detail::with_sign_of;

namespace {

/// √(1 − x²), with all its digits near ±1.
Value other_leg(const Value& x) {
  return sqrt((1 - x) * (1 + x));
}

}  // namespace

template <class>
Value tan(const Argument& x) {
  return sin(x) / cos(x);
}

template <class>
Value asin(const Argument& x) {
  return atan2(x, other_leg(x));
}

template <class>
Value acos(const Argument& x) {
  return atan2(other_leg(x), x);
}

template <class>
Value atan(const Argument& x) {
  return atan2(x, 1);
}

template <class>
Value atan2(const Argument& y, const Argument& x) {
  return detail::applied<detail::primitive::Atan2>(y, x);
}

template <class>
Value sinh(const Argument& x) {
  return (expm1(x) - expm1(-x)) / 2;
}

template <class>
Value cosh(const Argument& x) {
  return (exp(x) + exp(-x)) / 2;
}

template <class>
Value asinh(const Argument& x) {
  // From here up, 1 is lost beside the square, which soon overflows.
  constexpr double kLarge = 1e8;
  const Value size = abs(x);
  const Value moderate = log1p(size + square(size) / (1 + hypot(size, 1)));
  return with_sign_of(x, select(size > kLarge, log(size) + std::numbers::ln2, moderate));
}

template <class>
Value acosh(const Argument& x) {
  return log1p((x - 1) + sqrt(x - 1) * sqrt(x + 1));
}

template <class>
Value atanh(const Argument& x) {
  return (log1p(x) - log1m(x)) / 2;
}

template detail::OfOne tan<>;
template detail::OfOne asin<>;
template detail::OfOne acos<>;
template detail::OfOne atan<>;
template detail::OfTwo atan2<>;
template detail::OfOne sinh<>;
template detail::OfOne cosh<>;
template detail::OfOne asinh<>;
template detail::OfOne acosh<>;
template detail::OfOne atanh<>;

}  // namespace mchmc
