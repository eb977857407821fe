// Generalised linear models: a distribution whose location is intercept + predictors·slopes.

#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include <mchmc/kit/random.hpp>
#include "targets/kit/domains.hpp"
#include "targets/kit/random/arguments.hpp"
#include "targets/kit/signatures.hpp"

namespace mchmc {

namespace {

/// A vector of predictors is one row, which all cases share.
Value glm_linear_predictor(const Value& predictors, const Value& intercept, const Value& slopes) {
  return intercept +
         (predictors.shape().size() == 1 ? dot(predictors, slopes) : matmul(predictors, slopes));
}

}  // namespace

template <class>
Value normal_id_glm_lpdf(const Argument& y, const Argument& predictors, const Argument& intercept,
                         const Argument& slopes, const Argument& sd) {
  return normal_lpdf(y, glm_linear_predictor(predictors, intercept, slopes), sd);
}

template <class>
Value bernoulli_logit_glm_lpmf(const Argument& y, const Argument& predictors,
                               const Argument& intercept, const Argument& slopes) {
  return bernoulli_logit_lpmf(y, glm_linear_predictor(predictors, intercept, slopes));
}

template <class>
Value binomial_logit_glm_lpmf(const Argument& y, const Argument& trials, const Argument& predictors,
                              const Argument& intercept, const Argument& slopes) {
  return binomial_logit_lpmf(y, trials, glm_linear_predictor(predictors, intercept, slopes));
}

template <class>
Value poisson_log_glm_lpmf(const Argument& y, const Argument& predictors, const Argument& intercept,
                           const Argument& slopes) {
  return poisson_log_lpmf(y, glm_linear_predictor(predictors, intercept, slopes));
}

template <class>
Value neg_binomial_2_log_glm_lpmf(const Argument& y, const Argument& predictors,
                                  const Argument& intercept, const Argument& slopes,
                                  const Argument& dispersion) {
  const Value log_mean = glm_linear_predictor(predictors, intercept, slopes);
  return neg_binomial_2_log_lpmf(y, log_mean, dispersion);
}

template <class>
Value bernoulli_logit_glm_rng(const Argument& x, const Argument& intercept,
                              const Argument& slopes) {
  const detail::RandomArguments given("bernoulli_logit_glm_rng");
  detail::require_axes(x, 2, "bernoulli_logit_glm_rng: x");
  detail::require_axes(slopes, 1, "bernoulli_logit_glm_rng: the slopes");
  const Value logit = given.logit(intercept + matmul(x, slopes), "the logit");
  return detail::binomial_variates(1, inv_logit(logit));
}

template detail::OfFive normal_id_glm_lpdf<>;
template detail::OfFour bernoulli_logit_glm_lpmf<>;
template detail::OfFive binomial_logit_glm_lpmf<>;
template detail::OfFour poisson_log_glm_lpmf<>;
template detail::OfFive neg_binomial_2_log_glm_lpmf<>;
template detail::OfThree bernoulli_logit_glm_rng<>;

}  // namespace mchmc
