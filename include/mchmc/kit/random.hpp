#pragma once

// Random functions, under Stan's names and arguments. Only Model::generate() may take their
// results. Those of one variable draw once for each entry of their arguments. A constant argument
// outside its domain throws InputError, and any other gives NaN.

#include <mchmc/kit/value.hpp>

namespace mchmc {

// Real numbers.

template <class = void>
Value std_normal_rng();
template <class = void>
Value normal_rng(const Argument& mean, const Argument& sd);
template <class = void>
Value lognormal_rng(const Argument& log_mean, const Argument& log_sd);
template <class = void>
Value student_t_rng(const Argument& degrees, const Argument& location, const Argument& scale);
template <class = void>
Value cauchy_rng(const Argument& location, const Argument& scale);
template <class = void>
Value double_exponential_rng(const Argument& location, const Argument& scale);
template <class = void>
Value logistic_rng(const Argument& location, const Argument& scale);
template <class = void>
Value gumbel_rng(const Argument& location, const Argument& scale);
template <class = void>
Value skew_normal_rng(const Argument& location, const Argument& scale, const Argument& slant);
/// Within π of the location.
template <class = void>
Value von_mises_rng(const Argument& location, const Argument& concentration);
template <class = void>
Value uniform_rng(const Argument& low, const Argument& high);
template <class = void>
Value exponential_rng(const Argument& rate);
template <class = void>
Value gamma_rng(const Argument& shape, const Argument& rate);
template <class = void>
Value inv_gamma_rng(const Argument& shape, const Argument& scale);
template <class = void>
Value chi_square_rng(const Argument& degrees);
template <class = void>
Value weibull_rng(const Argument& shape, const Argument& scale);
template <class = void>
Value pareto_rng(const Argument& minimum, const Argument& shape);
template <class = void>
Value beta_rng(const Argument& a, const Argument& b);

// Counts.

template <class = void>
Value bernoulli_rng(const Argument& chance);
template <class = void>
Value bernoulli_logit_rng(const Argument& logit);
/// One for each row of x.
template <class = void>
Value bernoulli_logit_glm_rng(const Argument& x, const Argument& intercept, const Argument& slopes);
template <class = void>
Value binomial_rng(const Argument& trials, const Argument& chance);
template <class = void>
Value beta_binomial_rng(const Argument& trials, const Argument& a, const Argument& b);
template <class = void>
Value poisson_rng(const Argument& rate);
template <class = void>
Value poisson_log_rng(const Argument& log_rate);
template <class = void>
Value neg_binomial_rng(const Argument& shape, const Argument& rate);
template <class = void>
Value neg_binomial_2_rng(const Argument& mean, const Argument& dispersion);
template <class = void>
Value neg_binomial_2_log_rng(const Argument& log_mean, const Argument& dispersion);

// Categories count from 1. In place of each vector, a matrix may have a case in each row.

template <class = void>
Value categorical_rng(const Argument& chances);
template <class = void>
Value categorical_logit_rng(const Argument& logits);
template <class = void>
Value ordered_logistic_rng(const Argument& predictor, const Argument& cutpoints);
template <class = void>
Value ordered_probit_rng(const Argument& predictor, const Argument& cutpoints);
template <class = void>
Value multinomial_rng(const Argument& chances, const Argument& trials);
template <class = void>
Value multinomial_logit_rng(const Argument& logits, const Argument& trials);
template <class = void>
Value dirichlet_rng(const Argument& concentration);

// Vectors. A matrix of means has a case in each row. The other matrix is read in its lower
// triangle alone, and a factor is Cholesky's.

template <class = void>
Value multi_normal_rng(const Argument& mean, const Argument& covariance);
template <class = void>
Value multi_normal_cholesky_rng(const Argument& mean, const Argument& factor);
template <class = void>
Value multi_normal_prec_rng(const Argument& mean, const Argument& precision);
template <class = void>
Value multi_student_t_rng(const Argument& degrees, const Argument& location, const Argument& scale);
template <class = void>
Value multi_student_t_cholesky_rng(const Argument& degrees, const Argument& location,
                                   const Argument& factor);

// Matrices. Those named for Cholesky give the factor of what the others give.

template <class = void>
Value wishart_rng(const Argument& degrees, const Argument& scale);
template <class = void>
Value wishart_cholesky_rng(const Argument& degrees, const Argument& factor);
template <class = void>
Value inv_wishart_rng(const Argument& degrees, const Argument& scale);
template <class = void>
Value inv_wishart_cholesky_rng(const Argument& degrees, const Argument& factor);
template <class = void>
Value lkj_corr_rng(const Argument& size, const Argument& shape);
template <class = void>
Value lkj_corr_cholesky_rng(const Argument& size, const Argument& shape);

}  // namespace mchmc
