#pragma once

// The tails of the distributions, entry by entry: _cdf is P(Y ≤ y), _lcdf its logarithm, and _lccdf
// ln P(Y > y). The logarithms and their derivatives hold where the probability itself underflows.

#include <mchmc/kit/value.hpp>

namespace mchmc {

// On the whole line, or a circle.

template <class = void>
Value normal_cdf(const Argument& y, const Argument& mean, const Argument& sd);
template <class = void>
Value normal_lcdf(const Argument& y, const Argument& mean, const Argument& sd);
template <class = void>
Value normal_lccdf(const Argument& y, const Argument& mean, const Argument& sd);

template <class = void>
Value std_normal_cdf(const Argument& y);
template <class = void>
Value std_normal_lcdf(const Argument& y);
template <class = void>
Value std_normal_lccdf(const Argument& y);

template <class = void>
Value student_t_cdf(const Argument& y, const Argument& degrees, const Argument& location,
                    const Argument& scale);
template <class = void>
Value student_t_lcdf(const Argument& y, const Argument& degrees, const Argument& location,
                     const Argument& scale);
template <class = void>
Value student_t_lccdf(const Argument& y, const Argument& degrees, const Argument& location,
                      const Argument& scale);

template <class = void>
Value cauchy_cdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value cauchy_lcdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value cauchy_lccdf(const Argument& y, const Argument& location, const Argument& scale);

template <class = void>
Value double_exponential_cdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value double_exponential_lcdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value double_exponential_lccdf(const Argument& y, const Argument& location, const Argument& scale);

template <class = void>
Value logistic_cdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value logistic_lcdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value logistic_lccdf(const Argument& y, const Argument& location, const Argument& scale);

template <class = void>
Value gumbel_cdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value gumbel_lcdf(const Argument& y, const Argument& location, const Argument& scale);
template <class = void>
Value gumbel_lccdf(const Argument& y, const Argument& location, const Argument& scale);

template <class = void>
Value skew_normal_cdf(const Argument& y, const Argument& location, const Argument& scale,
                      const Argument& shape);
template <class = void>
Value skew_normal_lcdf(const Argument& y, const Argument& location, const Argument& scale,
                       const Argument& shape);
template <class = void>
Value skew_normal_lccdf(const Argument& y, const Argument& location, const Argument& scale,
                        const Argument& shape);

/// From location − π, with y wrapped into the turn that begins there.
template <class = void>
Value von_mises_cdf(const Argument& y, const Argument& location, const Argument& concentration);
template <class = void>
Value von_mises_lcdf(const Argument& y, const Argument& location, const Argument& concentration);
template <class = void>
Value von_mises_lccdf(const Argument& y, const Argument& location, const Argument& concentration);

// Positive.

template <class = void>
Value lognormal_cdf(const Argument& y, const Argument& log_mean, const Argument& log_sd);
template <class = void>
Value lognormal_lcdf(const Argument& y, const Argument& log_mean, const Argument& log_sd);
template <class = void>
Value lognormal_lccdf(const Argument& y, const Argument& log_mean, const Argument& log_sd);

template <class = void>
Value exponential_cdf(const Argument& y, const Argument& rate);
template <class = void>
Value exponential_lcdf(const Argument& y, const Argument& rate);
template <class = void>
Value exponential_lccdf(const Argument& y, const Argument& rate);

template <class = void>
Value gamma_cdf(const Argument& y, const Argument& shape, const Argument& rate);
template <class = void>
Value gamma_lcdf(const Argument& y, const Argument& shape, const Argument& rate);
template <class = void>
Value gamma_lccdf(const Argument& y, const Argument& shape, const Argument& rate);

template <class = void>
Value inv_gamma_cdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value inv_gamma_lcdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value inv_gamma_lccdf(const Argument& y, const Argument& shape, const Argument& scale);

template <class = void>
Value chi_square_cdf(const Argument& y, const Argument& degrees);
template <class = void>
Value chi_square_lcdf(const Argument& y, const Argument& degrees);
template <class = void>
Value chi_square_lccdf(const Argument& y, const Argument& degrees);

template <class = void>
Value weibull_cdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value weibull_lcdf(const Argument& y, const Argument& shape, const Argument& scale);
template <class = void>
Value weibull_lccdf(const Argument& y, const Argument& shape, const Argument& scale);

template <class = void>
Value pareto_cdf(const Argument& y, const Argument& minimum, const Argument& shape);
template <class = void>
Value pareto_lcdf(const Argument& y, const Argument& minimum, const Argument& shape);
template <class = void>
Value pareto_lccdf(const Argument& y, const Argument& minimum, const Argument& shape);

// On an interval.

template <class = void>
Value uniform_cdf(const Argument& y, const Argument& lower, const Argument& upper);
template <class = void>
Value uniform_lcdf(const Argument& y, const Argument& lower, const Argument& upper);
template <class = void>
Value uniform_lccdf(const Argument& y, const Argument& lower, const Argument& upper);

template <class = void>
Value beta_cdf(const Argument& y, const Argument& a, const Argument& b);
template <class = void>
Value beta_lcdf(const Argument& y, const Argument& a, const Argument& b);
template <class = void>
Value beta_lccdf(const Argument& y, const Argument& a, const Argument& b);

// Counts.

template <class = void>
Value bernoulli_cdf(const Argument& y, const Argument& chance);
template <class = void>
Value bernoulli_lcdf(const Argument& y, const Argument& chance);
template <class = void>
Value bernoulli_lccdf(const Argument& y, const Argument& chance);

template <class = void>
Value binomial_cdf(const Argument& y, const Argument& trials, const Argument& chance);
template <class = void>
Value binomial_lcdf(const Argument& y, const Argument& trials, const Argument& chance);
template <class = void>
Value binomial_lccdf(const Argument& y, const Argument& trials, const Argument& chance);

/// y and the trials must be constants.
template <class = void>
Value beta_binomial_cdf(const Argument& y, const Argument& trials, const Argument& a,
                        const Argument& b);
template <class = void>
Value beta_binomial_lcdf(const Argument& y, const Argument& trials, const Argument& a,
                         const Argument& b);
template <class = void>
Value beta_binomial_lccdf(const Argument& y, const Argument& trials, const Argument& a,
                          const Argument& b);

template <class = void>
Value poisson_cdf(const Argument& y, const Argument& rate);
template <class = void>
Value poisson_lcdf(const Argument& y, const Argument& rate);
template <class = void>
Value poisson_lccdf(const Argument& y, const Argument& rate);

template <class = void>
Value neg_binomial_cdf(const Argument& y, const Argument& shape, const Argument& rate);
template <class = void>
Value neg_binomial_lcdf(const Argument& y, const Argument& shape, const Argument& rate);
template <class = void>
Value neg_binomial_lccdf(const Argument& y, const Argument& shape, const Argument& rate);

template <class = void>
Value neg_binomial_2_cdf(const Argument& y, const Argument& mean, const Argument& dispersion);
template <class = void>
Value neg_binomial_2_lcdf(const Argument& y, const Argument& mean, const Argument& dispersion);
template <class = void>
Value neg_binomial_2_lccdf(const Argument& y, const Argument& mean, const Argument& dispersion);

}  // namespace mchmc
