// Counts with no upper limit: Poisson's, and its mixture over a gamma distribution of rates.

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

/// The logit is that of the chance of one more count, ln(mean/shape).
Value neg_binomial_log_mass(const Value& y, const Value& shape, const Value& logit) {
  return detail::log_multisets(shape, y) - y * log1p_exp(-logit) - shape * log1p_exp(logit);
}

Value poisson_tail(Requirements& needs, Tail tail, const Value& y, const Value& rate) {
  needs.not_negative(rate, "the rate");
  return tail_of_count(needs, tail, y, HUGE_VAL, log_gamma_tail(opposite(tail), y + 1, rate));
}

Value neg_binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                        const Value& rate) {
  needs.positive(shape, "the shape");
  needs.positive(rate, "the rate");
  return tail_of_count(needs, tail, y, HUGE_VAL, log_beta_tail(tail, shape, y + 1, rate, 1));
}

Value neg_binomial_2_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                          const Value& dispersion) {
  needs.positive(mean, "the mean");
  needs.positive(dispersion, "the dispersion");
  const Value inside = log_beta_tail(tail, dispersion, y + 1, dispersion, mean);
  return tail_of_count(needs, tail, y, HUGE_VAL, inside);
}

}  // namespace

template <class>
Value poisson_lpmf(const Argument& y, const Argument& rate) {
  const detail::DensityCall call(y);
  Requirements needs("poisson_lpmf");
  needs.count(y, "y");
  needs.not_negative(rate, "the rate");
  // An exponential is never 0, and the plain product lets rows with one rate be merged.
  const bool has_log_link = detail::view_of(rate).node->applies<detail::primitive::Exp>();
  const Value gain = has_log_link ? y * log(rate) : detail::weighted_log(y, log(rate));
  return needs.guarded(gain - rate - lgamma(y + 1));
}

Value poisson_log_lpmf(const Value& y, const Value& log_rate) {
  const detail::DensityCall call(y);
  Requirements needs("poisson_log_lpmf");
  needs.count(y, "y");
  return needs.guarded(y * log_rate - exp(log_rate) - lgamma(y + 1));
}

template <class>
Value neg_binomial_lpmf(const Argument& y, const Argument& shape, const Argument& rate) {
  const detail::DensityCall call(y);
  Requirements needs("neg_binomial_lpmf");
  needs.count(y, "y");
  needs.of_constant(shape, detail::kPositive, "the shape");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return needs.guarded(neg_binomial_log_mass(y, shape, -log_rate));
}

template <class>
Value neg_binomial_2_lpmf(const Argument& y, const Argument& mean, const Argument& dispersion) {
  const detail::DensityCall call(y);
  Requirements needs("neg_binomial_2_lpmf");
  needs.count(y, "y");
  const Value log_mean = needs.log_of_positive(mean, "the mean");
  needs.of_constant(dispersion, detail::kPositive, "the dispersion");
  return needs.guarded(neg_binomial_log_mass(y, dispersion, log_mean - log(dispersion)));
}

Value neg_binomial_2_log_lpmf(const Value& y, const Value& log_mean, const Value& dispersion) {
  const detail::DensityCall call(y);
  Requirements needs("neg_binomial_2_log_lpmf");
  needs.count(y, "y");
  needs.of_constant(dispersion, detail::kPositive, "the dispersion");
  return needs.guarded(neg_binomial_log_mass(y, dispersion, log_mean - log(dispersion)));
}

template detail::OfTwo poisson_lpmf<>;
template detail::OfThree neg_binomial_lpmf<>;
template detail::OfThree neg_binomial_2_lpmf<>;

MCHMC_TAILS_1(poisson, rate);
MCHMC_TAILS_2(neg_binomial, shape, rate);
MCHMC_TAILS_2(neg_binomial_2, mean, dispersion);

}  // namespace mchmc
