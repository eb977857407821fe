// Powers, extremes and rounding.

#include <cmath>
#include <numbers>

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/elementwise/shared.hpp"
#include "targets/kit/signatures.hpp"

namespace mchmc {

using detail::with_sign_of;

template <class>
Value inv(const Argument& x) {
  return 1 / x;
}

template <class>
Value inv_sqrt(const Argument& x) {
  return 1 / sqrt(x);
}

template <class>
Value inv_square(const Argument& x) {
  return 1 / square(x);
}

template <class>
Value cbrt(const Argument& x) {
  return is_constant(detail::view_of(x)) ? detail::mapped_constant(x, std::cbrt)
                                         : with_sign_of(x, exp(log(abs(x)) / 3));
}

template <class>
Value exp2(const Argument& x) {
  return is_constant(detail::view_of(x)) ? detail::mapped_constant(x, std::exp2)
                                         : exp(x * std::numbers::ln2);
}

template <class>
Value log2(const Argument& x) {
  return is_constant(detail::view_of(x)) ? detail::mapped_constant(x, std::log2)
                                         : log(x) * std::numbers::log2e;
}

template <class>
Value log10(const Argument& x) {
  return is_constant(detail::view_of(x)) ? detail::mapped_constant(x, std::log10)
                                         : log(x) * std::numbers::log10e;
}

template <class>
Value hypot(const Argument& a, const Argument& b) {
  return sqrt(square(a) + square(b));
}

template <class>
Value fma(const Argument& a, const Argument& b, const Argument& c) {
  return a * b + c;
}

template <class>
Value fmin(const Argument& a, const Argument& b) {
  return select(a <= b, a, select(b <= HUGE_VAL, b, a));
}

template <class>
Value fmax(const Argument& a, const Argument& b) {
  return select(a >= b, a, select(b <= HUGE_VAL, b, a));
}

template <class>
Value fdim(const Argument& a, const Argument& b) {
  return select(a <= b, 0, a - b);
}

template <class>
Value fmod(const Argument& a, const Argument& b) {
  const Value divisor = abs(b);
  const Value rest = abs(a) - floor(abs(a) / divisor) * divisor;
  // The rounded quotient may be off by one.
  const Value mended = rest + select(rest < 0, divisor, select(rest >= divisor, -divisor, 0));
  return with_sign_of(a, mended);
}

template <class>
Value floor(const Argument& x) {
  return detail::applied<detail::primitive::Floor>(x);
}

template <class>
Value ceil(const Argument& x) {
  return -floor(-x);
}

template <class>
Value trunc(const Argument& x) {
  return with_sign_of(x, floor(abs(x)));
}

template <class>
Value round(const Argument& x) {
  const Value whole = floor(abs(x));
  return with_sign_of(x, whole + select(abs(x) - whole >= 0.5, 1, 0));
}

template detail::OfOne inv<>;
template detail::OfOne inv_sqrt<>;
template detail::OfOne inv_square<>;
template detail::OfOne cbrt<>;
template detail::OfOne exp2<>;
template detail::OfOne log2<>;
template detail::OfOne log10<>;
template detail::OfTwo hypot<>;
template detail::OfThree fma<>;
template detail::OfTwo fmin<>;
template detail::OfTwo fmax<>;
template detail::OfTwo fdim<>;
template detail::OfTwo fmod<>;
template detail::OfOne floor<>;
template detail::OfOne ceil<>;
template detail::OfOne trunc<>;
template detail::OfOne round<>;

}  // namespace mchmc
