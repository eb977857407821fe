// Each is a sum of terms, so that one which is the same for every entry is computed only once.

#include <mchmc/kit/distributions.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/node.hpp"
#include "targets/kit/domains.hpp"

namespace mchmc {

using detail::applied;
using detail::check;
using detail::describe;
using detail::kBinary;
using detail::kCount;
using detail::kFraction;
using detail::kNotNegative;
using detail::kPositive;
using detail::log_beta;
using detail::log_choose;
using detail::view_of;
namespace primitive = detail::primitive;

Value normal_lpdf(const Value& y, const Value& mean, const Value& sd) {
  check(sd, kPositive, "normal_lpdf: the sd");
  const double half_log_two_pi = std::log(2 * std::numbers::pi) / 2;
  return applied<primitive::NormalExponent>(y, mean, 1 / sd) - (log(sd) + half_log_two_pi);
}

Value lognormal_lpdf(const Value& y, const Value& log_mean, const Value& log_sd) {
  check(y, kPositive, "lognormal_lpdf: y");
  check(log_sd, kPositive, "lognormal_lpdf: the sd");
  const Value log_y = log(y);
  return normal_lpdf(log_y, log_mean, log_sd) - log_y;
}

Value student_t_lpdf(const Value& y, const Value& degrees, const Value& location,
                     const Value& scale) {
  check(degrees, kPositive, "student_t_lpdf: the degrees of freedom");
  check(scale, kPositive, "student_t_lpdf: the scale");
  const Value normaliser = -log_beta(degrees / 2, 0.5) - log(degrees) / 2;
  return applied<primitive::StudentExponent>(y, degrees, location, scale) - log(scale) + normaliser;
}

Value cauchy_lpdf(const Value& y, const Value& location, const Value& scale) {
  check(scale, kPositive, "cauchy_lpdf: the scale");
  return student_t_lpdf(y, 1, location, scale);
}

Value exponential_lpdf(const Value& y, const Value& rate) {
  check(y, kNotNegative, "exponential_lpdf: y");
  check(rate, kPositive, "exponential_lpdf: the rate");
  const Value density = log(rate) - rate * y;
  return view_of(y).node->applies<primitive::Exp>() ? density
                                                    : density + select(y < 0, -HUGE_VAL, 0);
}

Value gamma_lpdf(const Value& y, const Value& shape, const Value& rate) {
  check(y, kPositive, "gamma_lpdf: y");
  check(shape, kPositive, "gamma_lpdf: the shape");
  check(rate, kPositive, "gamma_lpdf: the rate");
  return (shape - 1) * log(y) - rate * y + (shape * log(rate) - lgamma(shape));
}

Value beta_lpdf(const Value& y, const Value& a, const Value& b) {
  check(y, kFraction, "beta_lpdf: y");
  check(a, kPositive, "beta_lpdf: a");
  check(b, kPositive, "beta_lpdf: b");
  return (a - 1) * log(y) + (b - 1) * log1p(-y) - log_beta(a, b);
}

Value bernoulli_logit_lpmf(const Value& y, const Value& logit) {
  check(y, kBinary, "bernoulli_logit_lpmf: y");
  return is_constant(view_of(y)) ? -applied<primitive::Softplus>(1 - 2 * y, logit)
                                 : -log1p_exp((1 - 2 * y) * logit);
}

Value binomial_logit_lpmf(const Value& y, const Value& trials, const Value& logit) {
  check(y, kCount, "binomial_logit_lpmf: y");
  check(trials, kCount, "binomial_logit_lpmf: the trials");
  const Value failures = trials - y;
  check(failures, kCount, "binomial_logit_lpmf: the trials less y");
  return log_choose(y, failures) - y * log1p_exp(-logit) - failures * log1p_exp(logit);
}

Value poisson_log_lpmf(const Value& y, const Value& log_rate) {
  check(y, kCount, "poisson_log_lpmf: y");
  return y * log_rate - exp(log_rate) - lgamma(y + 1);
}

Value neg_binomial_2_log_lpmf(const Value& y, const Value& log_mean, const Value& dispersion) {
  check(y, kCount, "neg_binomial_2_log_lpmf: y");
  check(dispersion, kPositive, "neg_binomial_2_log_lpmf: the dispersion");
  const Value logit = log_mean - log(dispersion);
  const Value log_ways = -log_beta(dispersion, y + 1) - log(dispersion + y);
  return log_ways - y * log1p_exp(-logit) - dispersion * log1p_exp(logit);
}

Value dirichlet_lpdf(const Value& simplex, const Value& concentration) {
  detail::require_axes(simplex, 1, "dirichlet_lpdf");
  check(simplex, kPositive, "dirichlet_lpdf: the simplex");
  check(concentration, kPositive, "dirichlet_lpdf: the concentration");
  if (is_constant(view_of(simplex)) && std::abs(sum(simplex).number() - 1) > 1e-6) {
    throw InputError(fmt::format("dirichlet_lpdf: {} must sum to 1, not {}", describe(simplex),
                                 sum(simplex).number()));
  }
  const Value each = concentration + std::vector<double>(simplex.size());
  // The multivariate beta function is a product of ordinary ones, of each entry and those before.
  const int later = std::max(simplex.size() - 1, 0);
  const Value log_betas = log_beta(cumulative_sum(each).head(later), each.tail(later));
  const Value density = sum((each - 1) * log(simplex)) - sum(log_betas);
  // The margin is wide enough for the rounding of a long sum in float.
  return density + select(abs(sum(simplex) - 1) > 1e-3, -HUGE_VAL, 0);
}

Value multi_normal_lpdf(const Value& y, const Value& mean, const Value& covariance) {
  return multi_normal_cholesky_lpdf(y, mean, cholesky(covariance));
}

// Forward substitution: each coordinate is normal, given those before it.
Value multi_normal_cholesky_lpdf(const Value& y, const Value& mean, const Value& factor) {
  const int size = y.shape().empty() ? -1 : y.shape().back();
  const bool mean_fits =
      mean.shape().empty() || mean.shape() == std::vector{size} || mean.shape() == y.shape();
  if (y.shape().size() > 2 || factor.shape() != std::vector{size, size} || !mean_fits) {
    throw InputError(fmt::format(
        "a multivariate normal cannot have {} for y, {} for its mean and {} for its covariance",
        describe(y), describe(mean), describe(factor)));
  }
  const auto coordinate = [](const Value& value, int k) {
    return value.shape().empty() ? value : (value.shape().size() == 1 ? value[k] : value.column(k));
  };
  std::vector<Value> standardised;
  Value density = 0;
  for (int k = 0; k < size; ++k) {
    Value expected = coordinate(mean, k);
    for (int j = 0; j < k; ++j) {
      expected += factor(k, j) * standardised[j];
    }
    standardised.push_back((coordinate(y, k) - expected) / factor(k, k));
    density += normal_lpdf(coordinate(y, k), expected, factor(k, k));
  }
  return density;
}

}  // namespace mchmc
