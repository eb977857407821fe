#pragma once

// Log densities and log masses, with all their constants, and with Stan's names and parameters.
// Those of one variable work entry by entry and do not sum, so that they can enter a mixture.
// A constant argument outside its domain throws InputError. One that varies gives a point that the
// sampler rejects, but only constants are tested for being whole numbers, or 0 or 1.

#include <mchmc/kit/value.hpp>

namespace mchmc {

Value normal_lpdf(const Value& y, const Value& mean, const Value& sd);
Value lognormal_lpdf(const Value& y, const Value& log_mean, const Value& log_sd);
Value student_t_lpdf(const Value& y, const Value& degrees, const Value& location,
                     const Value& scale);
Value cauchy_lpdf(const Value& y, const Value& location, const Value& scale);
Value exponential_lpdf(const Value& y, const Value& rate);
Value gamma_lpdf(const Value& y, const Value& shape, const Value& rate);
Value beta_lpdf(const Value& y, const Value& a, const Value& b);

template <class = void>
Value std_normal_lcdf(const Argument& y);

Value bernoulli_logit_lpmf(const Value& y, const Value& logit);
Value binomial_logit_lpmf(const Value& y, const Value& trials, const Value& logit);
Value poisson_log_lpmf(const Value& y, const Value& log_rate);
/// With mean μ = e^log_mean and variance μ + μ²/dispersion.
Value neg_binomial_2_log_lpmf(const Value& y, const Value& log_mean, const Value& dispersion);

/// A scalar. The concentration is a vector, or one number for all entries.
Value dirichlet_lpdf(const Value& simplex, const Value& concentration);

/// A scalar for a vector y, and a vector for a matrix with a case in each row. The mean is a
/// scalar, a vector, or of y's shape.
Value multi_normal_lpdf(const Value& y, const Value& mean, const Value& covariance);
/// The same, from the covariance's lower Cholesky factor.
Value multi_normal_cholesky_lpdf(const Value& y, const Value& mean, const Value& factor);

}  // namespace mchmc
