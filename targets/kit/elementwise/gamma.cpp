// The gamma function's relatives.

#include <cmath>
#include <numbers>

#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"
#include "targets/kit/elementwise/shared.hpp"

namespace mchmc {

template <class>
Value tgamma(const Argument& x) {
  if (is_constant(detail::view_of(x))) {
    return detail::mapped_constant(x, std::tgamma);
  }
  constexpr double kPi = std::numbers::pi;
  const Value size = exp(lgamma(select(x > 0, x, 1 - x)));
  const Value reflected = select(floor(x) < x, kPi / (sin(kPi * x) * size), HUGE_VAL);
  return select(x > 0, size, reflected);
}

template <class>
Value lbeta(const Argument& a, const Argument& b) {
  return detail::log_beta(a, b);
}

template <class>
Value lchoose(const Argument& n, const Argument& k) {
  const Value rest = n - k;
  return select(abs(fmin(k, rest) + 1) <= 0, -HUGE_VAL, detail::log_choose(k, rest));
}

template <class>
Value log_rising_factorial(const Argument& x, const Argument& n) {
  return detail::log_multisets(x, n) + lgamma(n + 1);
}

template <class>
Value log_falling_factorial(const Argument& x, const Argument& n) {
  return log_rising_factorial(x - n + 1, n);
}

template <class>
Value gamma_p(const Argument& a, const Argument& x) {
  return exp(log_gamma_tail(detail::Tail::kLower, a, x));
}

template <class>
Value gamma_q(const Argument& a, const Argument& x) {
  return exp(log_gamma_tail(detail::Tail::kUpper, a, x));
}

template <class>
Value inc_beta(const Argument& a, const Argument& b, const Argument& x) {
  return exp(log_beta_tail(detail::Tail::kLower, a, b, x, 1 - x));
}

template detail::OfOne tgamma<>;
template detail::OfTwo lbeta<>;
template detail::OfTwo lchoose<>;
template detail::OfTwo log_rising_factorial<>;
template detail::OfTwo log_falling_factorial<>;
template detail::OfTwo gamma_p<>;
template detail::OfTwo gamma_q<>;
template detail::OfThree inc_beta<>;

}  // namespace mchmc
