// Data on the edge of a support or beyond it, and tails at the ends. A mixture absorbs log 0.
transformed data {
  real infinity = positive_infinity();
}
parameters {
  real x;
  real mu;
  real<lower=0> a;
  real<lower=0> b;
  real<lower=0, upper=1> p;
}
model {
  target += 1.01 * exponential_lpdf(0 | a);
  target += 1.02 * pareto_type_2_lpdf(0 | 0, a, b);
  target += 1.03 * binomial_lpmf(0 | 0, p);
  target += 1.04 * log_sum_exp(x, lognormal_lpdf(0 | mu, a));
  target += 1.05 * log_sum_exp(x, inv_gamma_lpdf(-p | a, b));
  target += 1.06 * log_sum_exp(x, inv_gamma_lpdf(0 | a, b));
  target += 1.07 * log_sum_exp(x, inv_chi_square_lpdf(-p | a));
  target += 1.08 * log_sum_exp(x, scaled_inv_chi_square_lpdf(0 | a, b));
  target += 1.09 * log_sum_exp(x, weibull_lpdf(-p | a, b));
  target += 1.10 * log_sum_exp(x, pareto_lpdf(p | 1 + a, b));
  target += 1.11 * log_sum_exp(x, uniform_lpdf(-p | 0, a));
  target += 1.12 * log_sum_exp(x, uniform_lpdf(a + p | 0, a));
  target += 1.13 * log_sum_exp(x, beta_binomial_lpmf(6 | 5, a, b));
  target += 1.14 * log_sum_exp(x, beta_binomial_lpmf({2, -1} | 5, a, b));
  target += 1.15 * log_sum_exp(x, discrete_range_lpmf(6 | 1, 5));

  target += 1.16 * lognormal_lccdf(0 | mu, a);
  target += 1.17 * gamma_lccdf(0 | a, b);
  target += 1.18 * gamma_lcdf(infinity | a, b);
  target += 1.19 * inv_gamma_lccdf(0 | a, b);
  target += 1.20 * scaled_inv_chi_square_lccdf(0 | a, b);
  target += 1.21 * exponential_lccdf(0 | a);
  target += 1.22 * rayleigh_lccdf(0 | a);
  target += 1.23 * student_t_lccdf(-infinity | a, mu, b);
  target += 1.24 * exp_mod_normal_lccdf(-infinity | mu, a, b);
  target += 1.25 * poisson_lccdf(-1 | a);
  target += 1.26 * binomial_lcdf(5 | 5, p);
  target += 1.27 * yule_simon_lccdf(0 | a);
}
