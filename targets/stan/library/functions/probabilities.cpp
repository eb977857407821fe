// Links, the normal's integrals, and arithmetic on the logarithms of probabilities.

#include <fmt/format.h>

#include <numbers>

#include <mchmc/kit/distributions.hpp>
#include "targets/kit/distributions/quadrature.hpp"
#include "targets/kit/distributions/tails.hpp"
#include "targets/kit/elementwise/shared.hpp"
#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

double inv_logit_of_number(double x) {
  const double lesser_odds = std::exp(-std::fabs(x));
  return (x < 0 ? lesser_odds : 1) / (1 + lesser_odds);
}

double log_sum_exp_of_numbers(double a, double b) {
  if (a == b) {
    return a + std::numbers::ln2;
  }
  return std::fmax(a, b) + std::log1p(std::exp(-std::fabs(a - b)));
}

double log1p_exp_of_number(double x) {
  return log_sum_exp_of_numbers(x, 0);
}

double phi_of_number(double x) {
  return std::erfc(-x / std::numbers::sqrt2) / 2;
}

Quantity binary_log_loss(const Call& call) {
  call.effects.require(call[0] * (1 - call[0]) >= 0, "the outcome must be 0 or 1");
  call.effects.require(call[1] * (1 - call[1]) >= 0, "the prediction must lie from 0 to 1");
  return -select(call[0] > 0, log(call[1]), log1m(call[1]));
}

Quantity log_mix_of_two(const Call& call) {
  return log_mix(call[0], call[1], call[2]);
}

/// Each vector of an array is a case of its own, and the result is their sum.
Quantity log_mix_of_many(const Call& call) {
  if (call.shape(1).back() != call.shape(0)[0]) {
    throw InputError(fmt::format("there are {} shares, but {} log densities", call.shape(0)[0],
                                 call.shape(1).back()));
  }
  const Value shares = call[0];
  call.effects.require(shares * (1 - shares) >= 0, "the shares must lie from 0 to 1");
  return sum(row_log_sum_exps(in_each_row(log(shares), call.shape(1)) + call[1]));
}

/// The quantile for ln p ≤ ln ½. Where p underflows, Newton's steps on ln Φ go on from the
/// asymptotic root of x² + ln(2π·x²) = −2 ln p.
Value lower_normal_quantile(const Value& log_p) {
  constexpr double kLeastDirect = -60;
  constexpr int kNewtonSteps = 3;
  constexpr int kFractionDepth = 8;
  const Value far_log_p = mchmc::fmin(log_p, kLeastDirect);
  Value depth = sqrt(-2 * far_log_p - log(-4 * std::numbers::pi * far_log_p));
  for (int step = 0; step < kNewtonSteps; ++step) {
    depth += (std_normal_lccdf(depth) - far_log_p) / normal_hazard(depth, kFractionDepth);
  }
  const Value far = select(log_p <= -HUGE_VAL, log_p, -depth);
  return select(log_p < kLeastDirect, far, inv_Phi(exp(log_p)));
}

Value std_normal_log_qf(const Value& log_p) {
  return select(log_p < -std::numbers::ln2, lower_normal_quantile(log_p), -inv_Phi(-expm1(log_p)));
}

/// For h ≥ 0 and a from 0 to 1, by the defining integral as far as its terms matter.
Value owens_t_of_gentle_slope(const Value& h, const Value& a) {
  constexpr int kPoints = 24;
  const double reach = std::sqrt(2 * kNegligibleFall);
  const Value width = select(h * a > reach, reach / h, a);
  const Value width_square = square(width);
  const Value exponent = -square(h * width) / 2;
  const Value mean = mean_over_unit_interval(
      kPoints, [&](double u) { return exp(exponent * (u * u)) / (1 + width_square * (u * u)); });
  return select(h >= HUGE_VAL, 0, exp(-square(h) / 2) * width * mean / (2 * std::numbers::pi));
}

/// With Q = 1 − Φ and k = h·a, T(h, a) + T(k, 1/a) = (Q(h) + Q(k))/2 − Q(h)·Q(k).
Value owens_t(const Value& height, const Value& slope) {
  const Value h = abs(height);
  const Value a = abs(slope);
  const Value k = applied<primitive::AbsorbingMultiply>(h, a);
  const Condition is_steep = a > 1;
  const Value gentle = owens_t_of_gentle_slope(select(is_steep, k, h), select(is_steep, 1 / a, a));
  const Value beyond_h = Phi(-h);
  const Value beyond_k = Phi(-k);
  const Value both = (beyond_h + beyond_k) / 2 - beyond_h * beyond_k;
  return with_sign_of(slope, select(is_steep, both - gentle, gentle));
}

}  // namespace

void add_probability_functions(Library& library) {
  library.add("logit", unary(logit<>, [](Numbers x) { return std::log(x[0] / (1 - x[0])); }));
  library.add("inv_logit", unary(inv_logit, exactly<inv_logit_of_number>));
  library.add("inv_cloglog", unary(inv_cloglog<>));
  library.add("erf", unary(erf, exactly<std::erf>));
  library.add("erfc", unary(mchmc::erfc<>, exactly<std::erfc>));
  library.add("inv_erfc", unary(inv_erfc<>));
  library.add("Phi", unary(Phi<>, exactly<phi_of_number>));
  library.add("Phi_approx", unary(Phi_approx<>));
  library.add("inv_Phi", unary(inv_Phi<>));
  library.add("std_normal_log_qf", unary(std_normal_log_qf));
  library.add("owens_t", binary(owens_t));
  library.add("binary_log_loss", entrywise("real_like(int[...], numbers)", binary_log_loss));

  library.add("lmultiply", binary(lmultiply<>));
  library.add("log1p_exp", unary(log1p_exp, exactly<log1p_exp_of_number>));
  library.add("log1m_exp", unary(log1m_exp<>));
  library.add("log_sum_exp", binary(log_sum_exp, exactly<log_sum_exp_of_numbers>));
  library.add("log_diff_exp", binary(log_diff_exp<>));
  library.add("log_inv_logit", unary(log_inv_logit<>));
  library.add("log1m_inv_logit", unary(log1m_inv_logit<>));
  library.add("log_inv_logit_diff", binary(log_inv_logit_diff<>));
  library.add("log_mix", entrywise("real(real, real, real)", log_mix_of_two));
  library.add("log_mix", {"real(real[]|vector|row_vector, real[]|vectors)", log_mix_of_many});
}

}  // namespace mchmc::detail::stan::functions
