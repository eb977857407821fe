// Links, and arithmetic on the logarithms of probabilities.

#include <cmath>
#include <numbers>

#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/node.hpp"
#include "targets/kit/signatures.hpp"

namespace mchmc {

template <class>
Value std_normal_lcdf(const Argument& y) {
  return detail::applied<detail::primitive::LogPhi>(y);
}

template <class>
Value Phi(const Argument& x) {
  return exp(std_normal_lcdf(x));
}

template <class>
Value log1m_exp(const Argument& x) {
  return select(x > -std::numbers::ln2, log(-expm1(x)), log1p(-exp(x)));
}

template <class>
Value log_diff_exp(const Argument& a, const Argument& b) {
  return a + log1m_exp(select(b <= -HUGE_VAL, -HUGE_VAL, b - a));
}

template detail::OfOne std_normal_lcdf<>;
template detail::OfOne Phi<>;
template detail::OfOne log1m_exp<>;
template detail::OfTwo log_diff_exp<>;

}  // namespace mchmc
