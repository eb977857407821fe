// Links, and arithmetic on the logarithms of probabilities.

#include <cmath>
#include <numbers>

#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/requirements.hpp"
#include "targets/kit/signatures.hpp"

namespace mchmc {

template <class>
Value Phi(const Argument& x) {
  return exp(std_normal_lcdf(x));
}

template <class>
Value Phi_approx(const Argument& x) {
  constexpr double kCubic = 0.07056;
  constexpr double kLinear = 1.5976;
  return inv_logit(x * (kCubic * square(x) + kLinear));
}

template <class>
Value inv_Phi(const Argument& p) {
  return detail::applied<detail::primitive::InversePhi>(p);
}

template <class>
Value erfc(const Argument& x) {
  return 2 * Phi(-std::numbers::sqrt2 * x);
}

template <class>
Value inv_erfc(const Argument& x) {
  return inv_Phi(x / 2) / -std::numbers::sqrt2;
}

template <class>
Value logit(const Argument& p) {
  return log(p) - log1m(p);
}

template <class>
Value inv_cloglog(const Argument& x) {
  return -expm1(-exp(x));
}

template <class>
Value log_inv_logit(const Argument& x) {
  return -log1p_exp(-x);
}

template <class>
Value log1m_inv_logit(const Argument& x) {
  return -log1p_exp(x);
}

template <class>
Value log_inv_logit_diff(const Argument& a, const Argument& b) {
  return log_inv_logit(a) + log1m_inv_logit(b) + log1m_exp(b - a);
}

template <class>
Value log1m(const Argument& x) {
  return log1p(-x);
}

template <class>
Value log1m_exp(const Argument& x) {
  return select(x > -std::numbers::ln2, log(-expm1(x)), log1m(exp(x)));
}

template <class>
Value log_diff_exp(const Argument& a, const Argument& b) {
  return a + log1m_exp(select(b <= -HUGE_VAL, -HUGE_VAL, b - a));
}

template <class>
Value log_mix(const Argument& share, const Argument& a, const Argument& b) {
  check(share, detail::kProbability, "log_mix: the share");
  return log_sum_exp(log(share) + a, log1m(share) + b);
}

template <class>
Value lmultiply(const Argument& a, const Argument& b) {
  return select(b >= 0, detail::weighted_log(a, log(b)), log(b));
}

template detail::OfOne Phi<>;
template detail::OfOne Phi_approx<>;
template detail::OfOne inv_Phi<>;
template detail::OfOne erfc<>;
template detail::OfOne inv_erfc<>;
template detail::OfOne logit<>;
template detail::OfOne inv_cloglog<>;
template detail::OfOne log_inv_logit<>;
template detail::OfOne log1m_inv_logit<>;
template detail::OfTwo log_inv_logit_diff<>;
template detail::OfOne log1m<>;
template detail::OfOne log1m_exp<>;
template detail::OfTwo log_diff_exp<>;
template detail::OfThree log_mix<>;
template detail::OfTwo lmultiply<>;

}  // namespace mchmc
