#pragma once

// Log densities and log masses, with all their constants, and with Stan's names and parameters.
// They work entry by entry and do not sum, so that they can enter a mixture.
// A constant argument outside its domain throws InputError. One that varies gives a point that the
// sampler rejects, but only constants are tested for being whole numbers, or 0 or 1.

#include <mchmc/kit/multivariate.hpp>
#include <mchmc/kit/tails.hpp>
#include <mchmc/kit/value.hpp>

namespace mchmc {

// On the whole line, or a circle.

Value normal_lpdf(const Value& y, const Value& mean, const Value& sd);
template <class = void>
Value std_normal_lpdf(const Argument& y);
Value student_t_lpdf(const Value& y, const Value& degrees, const Value& location,
                     const Value& scale);
Value cauchy_lpdf(const Value& y, const Value& location, const Value& scale);
template <class = void>
Value double_exponential_lpdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value logistic_lpdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value gumbel_lpdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value skew_normal_lpdf(const Argument& y, const Argument& location, const Argument& scale,
                       const Argument& shape);
template <class = void>
Value von_mises_lpdf(const Argument& y, const Argument& location, const Argument& concentration);

// Positive.

Value lognormal_lpdf(const Value& y, const Value& log_mean, const Value& log_sd);
Value exponential_lpdf(const Value& y, const Value& rate);
Value gamma_lpdf(const Value& y, const Value& shape, const Value& rate);
template <class = void>
Value inv_gamma_lpdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value chi_square_lpdf(const Argument& y, const Argument& degrees);
template <class = void>
Value weibull_lpdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value pareto_lpdf(const Argument& y, const Argument& minimum, const Argument& shape);

// On an interval.

template <class = void>
Value uniform_lpdf(const Argument& y, const Argument& lower, const Argument& upper);
Value beta_lpdf(const Value& y, const Value& a, const Value& b);

// Counts.

template <class = void>
Value bernoulli_lpmf(const Argument& y, const Argument& chance);
Value bernoulli_logit_lpmf(const Value& y, const Value& logit);
template <class = void>
Value binomial_lpmf(const Argument& y, const Argument& trials, const Argument& chance);
Value binomial_logit_lpmf(const Value& y, const Value& trials, const Value& logit);
template <class = void>
Value beta_binomial_lpmf(const Argument& y, const Argument& trials, const Argument& a,
                         const Argument& b);
template <class = void>
Value poisson_lpmf(const Argument& y, const Argument& rate);
Value poisson_log_lpmf(const Value& y, const Value& log_rate);
/// With mean shape/rate.
template <class = void>
Value neg_binomial_lpmf(const Argument& y, const Argument& shape, const Argument& rate);
/// With variance mean + mean²/dispersion.
template <class = void>
Value neg_binomial_2_lpmf(const Argument& y, const Argument& mean, const Argument& dispersion);
Value neg_binomial_2_log_lpmf(const Value& y, const Value& log_mean, const Value& dispersion);

// Regressions on intercept + predictors·slopes. The predictors have a row a case, or are one row.

template <class = void>
Value normal_id_glm_lpdf(const Argument& y, const Argument& predictors, const Argument& intercept,
                         const Argument& slopes, const Argument& sd);
template <class = void>
Value bernoulli_logit_glm_lpmf(const Argument& y, const Argument& predictors,
                               const Argument& intercept, const Argument& slopes);
template <class = void>
Value binomial_logit_glm_lpmf(const Argument& y, const Argument& trials, const Argument& predictors,
                              const Argument& intercept, const Argument& slopes);
template <class = void>
Value poisson_log_glm_lpmf(const Argument& y, const Argument& predictors, const Argument& intercept,
                           const Argument& slopes);
template <class = void>
Value neg_binomial_2_log_glm_lpmf(const Argument& y, const Argument& predictors,
                                  const Argument& intercept, const Argument& slopes,
                                  const Argument& dispersion);

}  // namespace mchmc
