// The random functions that give counts.

#include <mchmc/kit/random.hpp>

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/random/arguments.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value poisson_variates(const Value& rate) {
  return applied<primitive::PoissonVariate>(random_keys(rate.shape()), rate);
}

/// A Poisson count, whose rate is a gamma variate with this shape and scale.
Value gamma_poisson_variates(const Value& shape, const Value& log_scale) {
  const Value log_gamma = log_gamma_variates(joint_shape({shape, log_scale}), shape);
  return poisson_variates(exp(log_gamma + log_scale));
}

}  // namespace

template <class>
Value bernoulli_rng(const Argument& chance) {
  return binomial_variates(1, RandomArguments("bernoulli_rng").chance(chance, "the chance"));
}

template <class>
Value bernoulli_logit_rng(const Argument& logit) {
  const RandomArguments given("bernoulli_logit_rng");
  return binomial_variates(1, inv_logit(given.logit(logit, "the logit")));
}

template <class>
Value bernoulli_logit_glm_rng(const Argument& x, const Argument& intercept,
                              const Argument& slopes) {
  const RandomArguments given("bernoulli_logit_glm_rng");
  require_axes(x, 2, "bernoulli_logit_glm_rng: x");
  require_axes(slopes, 1, "bernoulli_logit_glm_rng: the slopes");
  const Value logit = given.logit(intercept + matmul(x, slopes), "the logit");
  return binomial_variates(1, inv_logit(logit));
}

template <class>
Value binomial_rng(const Argument& trials, const Argument& chance) {
  const RandomArguments given("binomial_rng");
  const Value count = given.count(trials, "the trials");
  return binomial_variates(count, given.chance(chance, "the chance"));
}

template <class>
Value beta_binomial_rng(const Argument& trials, const Argument& a, const Argument& b) {
  const RandomArguments given("beta_binomial_rng");
  const Value count = given.count(trials, "the trials");
  const Value chance = beta_variates(given, joint_shape({trials, a, b}), a, b);
  return binomial_variates(count, chance);
}

template <class>
Value poisson_rng(const Argument& rate) {
  return poisson_variates(RandomArguments("poisson_rng").not_negative(rate, "the rate"));
}

template <class>
Value poisson_log_rng(const Argument& log_rate) {
  return poisson_variates(RandomArguments("poisson_log_rng").finite(exp(log_rate), "the rate"));
}

template <class>
Value neg_binomial_rng(const Argument& shape, const Argument& rate) {
  const RandomArguments given("neg_binomial_rng");
  const Value log_rate = log(given.positive(rate, "the rate"));
  return gamma_poisson_variates(given.positive(shape, "the shape"), -log_rate);
}

template <class>
Value neg_binomial_2_rng(const Argument& mean, const Argument& dispersion) {
  const RandomArguments given("neg_binomial_2_rng");
  const Value shape = given.positive(dispersion, "the dispersion");
  return gamma_poisson_variates(shape, log(given.not_negative(mean, "the mean")) - log(shape));
}

template <class>
Value neg_binomial_2_log_rng(const Argument& log_mean, const Argument& dispersion) {
  const RandomArguments given("neg_binomial_2_log_rng");
  const Value shape = given.positive(dispersion, "the dispersion");
  return gamma_poisson_variates(shape, given.finite(log_mean, "the log mean") - log(shape));
}

template Value bernoulli_rng<>(const Argument&);
template Value bernoulli_logit_rng<>(const Argument&);
template Value bernoulli_logit_glm_rng<>(const Argument&, const Argument&, const Argument&);
template Value binomial_rng<>(const Argument&, const Argument&);
template Value beta_binomial_rng<>(const Argument&, const Argument&, const Argument&);
template Value poisson_rng<>(const Argument&);
template Value poisson_log_rng<>(const Argument&);
template Value neg_binomial_rng<>(const Argument&, const Argument&);
template Value neg_binomial_2_rng<>(const Argument&, const Argument&);
template Value neg_binomial_2_log_rng<>(const Argument&, const Argument&);

}  // namespace mchmc
