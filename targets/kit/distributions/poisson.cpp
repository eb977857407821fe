// Counts with no upper limit: Poisson's, and its mixture over a gamma distribution of rates.

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"
#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The logit is that of the chance of one more count, ln(mean/shape).
Value neg_binomial_log_mass(const Value& y, const Value& shape, const Value& logit) {
  return log_multisets(shape, y) - y * log1p_exp(-logit) - shape * log1p_exp(logit);
}

Value poisson_variates(const Value& rate) {
  return applied<primitive::PoissonVariate>(random_keys(rate.shape()), rate);
}

/// A Poisson count, whose rate is a gamma variate with this shape and scale.
Value gamma_poisson_variates(const Value& shape, const Value& log_scale) {
  const Value log_gamma = log_gamma_variates(joint_shape({shape, log_scale}), shape);
  return poisson_variates(exp(log_gamma + log_scale));
}

Value poisson_mass(Requirements& needs, const Value& y, const Value& rate) {
  needs.count(y, "y");
  needs.not_negative(rate, "the rate");
  // An exponential is never 0, and the plain product lets rows with one rate be merged.
  const bool has_log_link = is_exponential(rate);
  const Value gain = has_log_link ? y * log(rate) : weighted_log(y, log(rate));
  return gain - rate - lgamma(y + 1);
}

Value poisson_tail(Requirements& needs, Tail tail, const Value& y, const Value& rate) {
  needs.not_negative(rate, "the rate");
  return tail_of_count(needs, tail, y, HUGE_VAL, log_gamma_tail(opposite(tail), y + 1, rate));
}

Value poisson_draw(const RandomArguments& given, const Value& rate) {
  return poisson_variates(given.not_negative(rate, "the rate"));
}

const Family& kPoissonFamily =
    registered({"poisson", "ints, reals", poisson_mass, tails_from(poisson_tail), poisson_draw});

Value poisson_log_mass(Requirements& needs, const Value& y, const Value& log_rate) {
  needs.count(y, "y");
  return y * log_rate - exp(log_rate) - lgamma(y + 1);
}

Value poisson_log_draw(const RandomArguments& given, const Value& log_rate) {
  return poisson_variates(given.finite(exp(log_rate), "the rate"));
}

const Family& kPoissonLogFamily =
    registered({"poisson_log", "ints, reals", poisson_log_mass, {}, poisson_log_draw});

Value neg_binomial_mass(Requirements& needs, const Value& y, const Value& shape,
                        const Value& rate) {
  needs.count(y, "y");
  needs.of_constant(shape, kPositive, "the shape");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return neg_binomial_log_mass(y, shape, -log_rate);
}

Value neg_binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                        const Value& rate) {
  needs.positive(shape, "the shape");
  needs.positive(rate, "the rate");
  return tail_of_count(needs, tail, y, HUGE_VAL, log_beta_tail(tail, shape, y + 1, rate, 1));
}

Value neg_binomial_draw(const RandomArguments& given, const Value& shape, const Value& rate) {
  const Value log_rate = log(given.positive(rate, "the rate"));
  return gamma_poisson_variates(given.positive(shape, "the shape"), -log_rate);
}

const Family& kNegBinomialFamily =
    registered({"neg_binomial", "ints, reals, reals", neg_binomial_mass,
                tails_from(neg_binomial_tail), neg_binomial_draw});

Value neg_binomial_2_mass(Requirements& needs, const Value& y, const Value& mean,
                          const Value& dispersion) {
  needs.count(y, "y");
  const Value log_mean = needs.log_of_positive(mean, "the mean");
  needs.of_constant(dispersion, kPositive, "the dispersion");
  return neg_binomial_log_mass(y, dispersion, log_mean - log(dispersion));
}

Value neg_binomial_2_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                          const Value& dispersion) {
  needs.positive(mean, "the mean");
  needs.positive(dispersion, "the dispersion");
  const Value inside = log_beta_tail(tail, dispersion, y + 1, dispersion, mean);
  return tail_of_count(needs, tail, y, HUGE_VAL, inside);
}

Value neg_binomial_2_draw(const RandomArguments& given, const Value& mean,
                          const Value& dispersion) {
  const Value shape = given.positive(dispersion, "the dispersion");
  return gamma_poisson_variates(shape, log(given.not_negative(mean, "the mean")) - log(shape));
}

const Family& kNegBinomial2Family =
    registered({"neg_binomial_2", "ints, reals, reals", neg_binomial_2_mass,
                tails_from(neg_binomial_2_tail), neg_binomial_2_draw});

Value neg_binomial_2_log_mass(Requirements& needs, const Value& y, const Value& log_mean,
                              const Value& dispersion) {
  needs.count(y, "y");
  needs.of_constant(dispersion, kPositive, "the dispersion");
  return neg_binomial_log_mass(y, dispersion, log_mean - log(dispersion));
}

Value neg_binomial_2_log_draw(const RandomArguments& given, const Value& log_mean,
                              const Value& dispersion) {
  const Value shape = given.positive(dispersion, "the dispersion");
  return gamma_poisson_variates(shape, given.finite(log_mean, "the log mean") - log(shape));
}

const Family& kNegBinomial2LogFamily = registered({"neg_binomial_2_log",
                                                   "ints, reals, reals",
                                                   neg_binomial_2_log_mass,
                                                   {},
                                                   neg_binomial_2_log_draw});

}  // namespace

MCHMC_DEFINE_DENSITY(poisson_lpmf, kPoissonFamily, y, rate);
MCHMC_DEFINE_TAILS(poisson, kPoissonFamily, y, rate);
MCHMC_DEFINE_RNG(poisson_rng, kPoissonFamily, rate);

MCHMC_DEFINE_PLAIN_DENSITY(poisson_log_lpmf, kPoissonLogFamily, y, log_rate);
MCHMC_DEFINE_RNG(poisson_log_rng, kPoissonLogFamily, log_rate);

MCHMC_DEFINE_DENSITY(neg_binomial_lpmf, kNegBinomialFamily, y, shape, rate);
MCHMC_DEFINE_TAILS(neg_binomial, kNegBinomialFamily, y, shape, rate);
MCHMC_DEFINE_RNG(neg_binomial_rng, kNegBinomialFamily, shape, rate);

MCHMC_DEFINE_DENSITY(neg_binomial_2_lpmf, kNegBinomial2Family, y, mean, dispersion);
MCHMC_DEFINE_TAILS(neg_binomial_2, kNegBinomial2Family, y, mean, dispersion);
MCHMC_DEFINE_RNG(neg_binomial_2_rng, kNegBinomial2Family, mean, dispersion);

MCHMC_DEFINE_PLAIN_DENSITY(neg_binomial_2_log_lpmf, kNegBinomial2LogFamily, y, log_mean,
                           dispersion);
MCHMC_DEFINE_RNG(neg_binomial_2_log_rng, kNegBinomial2LogFamily, log_mean, dispersion);

}  // namespace mchmc
