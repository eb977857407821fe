#include "targets/stan/library/distributions/walls.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// The density at y, or −∞ where y is outside. Data that is inside gets no wall.
template <class Density>
Value walled(const Value& y, const Condition& is_outside, double harmless, Density density) {
  const Value wall = select(is_outside, -HUGE_VAL, 0);
  if (is_constant(view_of(wall)) && mchmc::sum(wall).number() == 0) {
    return density(y);
  }
  return density(select(is_outside, harmless, y)) + wall;
}

}  // namespace

Value walled_inv_gamma(const Value& y, const Value& shape, const Value& scale) {
  const auto density = [&](const Value& inside) { return inv_gamma_lpdf(inside, shape, scale); };
  return is_exponential(y) ? density(y) : walled(y, y <= 0, 1, density);
}

Value walled_weibull(const Value& y, const Value& shape, const Value& scale) {
  const auto density = [&](const Value& inside) { return weibull_lpdf(inside, shape, scale); };
  return is_exponential(y) ? density(y) : walled(y, y < 0, 1, density);
}

Value walled_lognormal(const Value& y, const Value& log_mean, const Value& log_sd) {
  const auto density = [&](const Value& inside) {
    return lognormal_lpdf(inside, log_mean, log_sd);
  };
  check(y, kNotNegative, "lognormal_lpdf: y");
  return is_exponential(y) ? density(y) : walled(y, mchmc::abs(y) <= 0, 1, density);
}

Value walled_beta_binomial(const Value& y, const Value& trials, const Value& a, const Value& b) {
  const auto density = [&](const Value& inside) {
    return beta_binomial_lpmf(inside, trials, a, b);
  };
  return walled(y, fmin(y, trials - y) < 0, 0, density);
}

}  // namespace mchmc::detail::stan::distributions
