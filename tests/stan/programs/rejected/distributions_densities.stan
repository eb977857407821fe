// cases: 70
// At x = -1 one argument of a density is negative, exactly 0, or a chance above 1.
data {
  int which;
}
parameters {
  real x;
}
model {
  real zero = (1 + x) / 2;
  real over = 1 - x / 2;
  real term;
  if (which == 1) term = normal_lpdf(1 | 0, x);
  if (which == 2) term = student_t_lpdf(1 | x, 0, 2);
  if (which == 3) term = student_t_lpdf(1 | 3, 0, x);
  if (which == 4) term = cauchy_lpdf(1 | 0, x);
  if (which == 5) term = double_exponential_lpdf(1 | 0, x);
  if (which == 6) term = logistic_lpdf(1 | 0, x);
  if (which == 7) term = gumbel_lpdf(1 | 0, x);
  if (which == 8) term = skew_normal_lpdf(1 | 0, x, 2);
  if (which == 9) term = von_mises_lpdf(1 | 0, x);
  if (which == 10) term = exp_mod_normal_lpdf(1 | 0, x, 2);
  if (which == 11) term = exp_mod_normal_lpdf(1 | 0, 2, x);
  if (which == 12) term = skew_double_exponential_lpdf(1 | 0, x, 0.3);
  if (which == 13) term = skew_double_exponential_lpdf(1 | 0, 2, over);
  if (which == 14) term = lognormal_lpdf(x | 0, 1);
  if (which == 15) term = lognormal_lpdf(1 | 0, x);
  if (which == 16) term = exponential_lpdf(x | 2);
  if (which == 17) term = exponential_lpdf(1 | zero);
  if (which == 18) term = gamma_lpdf(x | 1, 2);
  if (which == 19) term = gamma_lpdf(1 | x, 2);
  if (which == 20) term = gamma_lpdf(1 | 2, zero);
  if (which == 21) term = inv_gamma_lpdf(1 | x, 2);
  if (which == 22) term = inv_gamma_lpdf(1 | 2, zero);
  if (which == 23) term = chi_square_lpdf(x | 2);
  if (which == 24) term = chi_square_lpdf(1 | x);
  if (which == 25) term = inv_chi_square_lpdf(1 | x);
  if (which == 26) term = scaled_inv_chi_square_lpdf(1 | x, 2);
  if (which == 27) term = scaled_inv_chi_square_lpdf(1 | 2, x);
  if (which == 28) term = weibull_lpdf(1 | zero, 2);
  if (which == 29) term = weibull_lpdf(1 | 2, x);
  if (which == 30) term = frechet_lpdf(x | 2, 3);
  if (which == 31) term = frechet_lpdf(1 | zero, 3);
  if (which == 32) term = frechet_lpdf(1 | 2, zero);
  if (which == 33) term = rayleigh_lpdf(x | 2);
  if (which == 34) term = rayleigh_lpdf(1 | x);
  if (which == 35) term = loglogistic_lpdf(x | 2, 3);
  if (which == 36) term = loglogistic_lpdf(1 | zero, 3);
  if (which == 37) term = loglogistic_lpdf(1 | 2, zero);
  if (which == 38) term = pareto_lpdf(2 | zero, 3);
  if (which == 39) term = pareto_lpdf(2 | 1, x);
  if (which == 40) term = pareto_type_2_lpdf(x | 0, 2, 3);
  if (which == 41) term = pareto_type_2_lpdf(1 | 0, x, 3);
  if (which == 42) term = pareto_type_2_lpdf(1 | 0, 2, x);
  if (which == 43) term = uniform_lpdf(0.5 | 0, x);
  if (which == 44) term = uniform_lpdf(sqrt(x) | 0, 2);
  if (which == 45) term = beta_lpdf(over | 1, 1);
  if (which == 46) term = beta_lpdf(0.5 | x, 1);
  if (which == 47) term = beta_lpdf(0.5 | 1, x);
  if (which == 48) term = beta_proportion_lpdf(0.5 | over, 2);
  if (which == 49) term = beta_proportion_lpdf(0.5 | 0.3, x);
  if (which == 50) term = wiener_lpdf(x | 2, 0.2, 0.4, 1);
  if (which == 51) term = wiener_lpdf(2 | x, 0.2, 0.4, 1);
  if (which == 52) term = wiener_lpdf(2 | 2, x, 0.4, 1);
  if (which == 53) term = wiener_lpdf(2 | 2, 0.2, over, 1);
  if (which == 54) term = bernoulli_lpmf(1 | over);
  if (which == 55) term = binomial_lpmf(3 | 3, over);
  if (which == 56) term = beta_binomial_lpmf(1 | 3, x, 2);
  if (which == 57) term = poisson_lpmf(0 | x);
  if (which == 58) term = neg_binomial_lpmf(1 | x, 2);
  if (which == 59) term = neg_binomial_lpmf(1 | 2, zero);
  if (which == 60) term = neg_binomial_2_lpmf(1 | zero, 2);
  if (which == 61) term = neg_binomial_2_lpmf(1 | 2, x);
  if (which == 62) term = neg_binomial_2_log_lpmf(1 | 2, x);
  if (which == 63) term = beta_neg_binomial_lpmf(1 | x, 2, 3);
  if (which == 64) term = beta_neg_binomial_lpmf(1 | 2, x, 3);
  if (which == 65) term = beta_neg_binomial_lpmf(3 | 2, 3, x);
  if (which == 66) term = yule_simon_lpmf(2 | zero);
  if (which == 67) term = wiener_lpdf(2 | 2, 0.2, 0.4, 1, x);
  if (which == 68) term = beta_binomial_lpmf(5 | 3, x, 2);
  if (which == 69) term = inv_gamma_lpdf(-1 | x, 2);
  if (which == 70) term = lognormal_lpdf(0 | 0, x);
  target += log_sum_exp(term, -square(x));
}
