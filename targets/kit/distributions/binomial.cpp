// Successes in one trial, or in several.

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value bernoulli_tail(Requirements& needs, Tail tail, const Value& y, const Value& chance) {
  needs.probability(chance, "the chance");
  return tail_of_count(needs, tail, y, 1, tail == Tail::kLower ? log1m(chance) : log(chance));
}

Value binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& trials,
                    const Value& chance) {
  needs.count(trials, "the trials");
  needs.probability(chance, "the chance");
  const Value inside = log_beta_tail(opposite(tail), y + 1, trials - y, chance, 1 - chance);
  return tail_of_count(needs, tail, y, trials, inside);
}

}  // namespace

Value detail::failures_among(Requirements& needs, const Value& y, const Value& trials) {
  needs.count(y, "y");
  needs.of_constant(trials, kCount, "the trials");
  Value failures = trials - y;
  needs.count(failures, "the trials less y");
  return failures;
}

template <class>
Value bernoulli_lpmf(const Argument& y, const Argument& chance) {
  const detail::DensityCall call(y);
  Requirements needs("bernoulli_lpmf");
  needs.binary(y, "y");
  needs.probability(chance, "the chance");
  return needs.guarded(detail::weighted_log(y, log(chance)) +
                       detail::weighted_log(1 - y, log1m(chance)));
}

Value bernoulli_logit_lpmf(const Value& y, const Value& logit) {
  const detail::DensityCall call(y);
  Requirements needs("bernoulli_logit_lpmf");
  needs.binary(y, "y");
  const Value sign = 1 - 2 * y;
  return is_constant(detail::view_of(y))
             ? -detail::applied<detail::primitive::Softplus>(sign, logit)
             : needs.guarded(-log1p_exp(sign * logit));
}

template <class>
Value binomial_lpmf(const Argument& y, const Argument& trials, const Argument& chance) {
  const detail::DensityCall call(y);
  Requirements needs("binomial_lpmf");
  const Value failures = failures_among(needs, y, trials);
  needs.probability(chance, "the chance");
  return needs.guarded(detail::log_choose(y, failures) + detail::weighted_log(y, log(chance)) +
                       detail::weighted_log(failures, log1m(chance)));
}

Value binomial_logit_lpmf(const Value& y, const Value& trials, const Value& logit) {
  const detail::DensityCall call(y);
  Requirements needs("binomial_logit_lpmf");
  const Value failures = failures_among(needs, y, trials);
  return needs.guarded(detail::log_choose(y, failures) - y * log1p_exp(-logit) -
                       failures * log1p_exp(logit));
}

template detail::OfTwo bernoulli_lpmf<>;
template detail::OfThree binomial_lpmf<>;

MCHMC_TAILS_1(bernoulli, chance);
MCHMC_TAILS_2(binomial, trials, chance);

}  // namespace mchmc
