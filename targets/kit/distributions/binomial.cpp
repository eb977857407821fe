// Successes in one trial, or in several.

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"
#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value bernoulli_mass(Requirements& needs, const Value& y, const Value& chance) {
  needs.binary(y, "y");
  needs.probability(chance, "the chance");
  return weighted_log(y, log(chance)) + weighted_log(1 - y, log1m(chance));
}

Value bernoulli_tail(Requirements& needs, Tail tail, const Value& y, const Value& chance) {
  needs.probability(chance, "the chance");
  return tail_of_count(needs, tail, y, 1, tail == Tail::kLower ? log1m(chance) : log(chance));
}

Value bernoulli_draw(const RandomArguments& given, const Value& chance) {
  return binomial_variates(1, given.chance(chance, "the chance"));
}

const Family& kBernoulliFamily = registered(
    {"bernoulli", "ints, reals", bernoulli_mass, tails_from(bernoulli_tail), bernoulli_draw});

Value bernoulli_logit_mass(Requirements& needs, const Value& y, const Value& logit) {
  needs.binary(y, "y");
  const Value sign = 1 - 2 * y;
  return is_constant(view_of(y)) ? -applied<primitive::Softplus>(sign, logit)
                                 : -log1p_exp(sign * logit);
}

Value bernoulli_logit_draw(const RandomArguments& given, const Value& logit) {
  return binomial_variates(1, inv_logit(given.logit(logit, "the logit")));
}

const Family& kBernoulliLogitFamily =
    registered({"bernoulli_logit", "ints, reals", bernoulli_logit_mass, {}, bernoulli_logit_draw});

Value binomial_mass(Requirements& needs, const Value& y, const Value& trials, const Value& chance) {
  const Value failures = failures_among(needs, y, trials);
  needs.probability(chance, "the chance");
  return log_choose(y, failures) + weighted_log(y, log(chance)) +
         weighted_log(failures, log1m(chance));
}

Value binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& trials,
                    const Value& chance) {
  needs.count(trials, "the trials");
  needs.probability(chance, "the chance");
  const Value inside = log_beta_tail(opposite(tail), y + 1, trials - y, chance, 1 - chance);
  return tail_of_count(needs, tail, y, trials, inside);
}

Value binomial_draw(const RandomArguments& given, const Value& trials, const Value& chance) {
  const Value count = given.count(trials, "the trials");
  return binomial_variates(count, given.chance(chance, "the chance"));
}

const Family& kBinomialFamily = registered(
    {"binomial", "ints, ints, reals", binomial_mass, tails_from(binomial_tail), binomial_draw});

Value binomial_logit_mass(Requirements& needs, const Value& y, const Value& trials,
                          const Value& logit) {
  const Value failures = failures_among(needs, y, trials);
  return log_choose(y, failures) - y * log1p_exp(-logit) - failures * log1p_exp(logit);
}

const Family& kBinomialLogitFamily =
    registered({"binomial_logit", "ints, ints, reals", binomial_logit_mass, {}, {}});

}  // namespace

Value detail::failures_among(Requirements& needs, const Value& y, const Value& trials) {
  needs.count(y, "y");
  needs.of_constant(trials, kCount, "the trials");
  Value failures = trials - y;
  needs.count(failures, "the trials less y");
  return failures;
}

MCHMC_DEFINE_DENSITY(bernoulli_lpmf, kBernoulliFamily, y, chance);
MCHMC_DEFINE_TAILS(bernoulli, kBernoulliFamily, y, chance);
MCHMC_DEFINE_RNG(bernoulli_rng, kBernoulliFamily, chance);

MCHMC_DEFINE_PLAIN_DENSITY(bernoulli_logit_lpmf, kBernoulliLogitFamily, y, logit);
MCHMC_DEFINE_RNG(bernoulli_logit_rng, kBernoulliLogitFamily, logit);

MCHMC_DEFINE_DENSITY(binomial_lpmf, kBinomialFamily, y, trials, chance);
MCHMC_DEFINE_TAILS(binomial, kBinomialFamily, y, trials, chance);
MCHMC_DEFINE_RNG(binomial_rng, kBinomialFamily, trials, chance);

MCHMC_DEFINE_PLAIN_DENSITY(binomial_logit_lpmf, kBinomialLogitFamily, y, trials, logit);

}  // namespace mchmc
