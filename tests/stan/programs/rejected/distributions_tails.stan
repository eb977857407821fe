// cases: 66
// At x = -1 one argument of a tail is negative, exactly 0, or a chance above 1.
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
  if (which == 1) term = normal_lccdf(1 | 0, x);
  if (which == 2) term = student_t_lccdf(1 | x, 0, 2);
  if (which == 3) term = student_t_lccdf(1 | 3, 0, x);
  if (which == 4) term = cauchy_lccdf(1 | 0, x);
  if (which == 5) term = double_exponential_lccdf(1 | 0, x);
  if (which == 6) term = logistic_lccdf(1 | 0, x);
  if (which == 7) term = gumbel_lccdf(1 | 0, x);
  if (which == 8) term = skew_normal_lccdf(1 | 0, x, 2);
  if (which == 9) term = von_mises_lccdf(1 | 0, x);
  if (which == 10) term = exp_mod_normal_lccdf(1 | 0, x, 2);
  if (which == 11) term = exp_mod_normal_lccdf(1 | 0, 2, x);
  if (which == 12) term = skew_double_exponential_lccdf(1 | 0, x, 0.3);
  if (which == 13) term = skew_double_exponential_lccdf(1 | 0, 2, over);
  if (which == 14) term = lognormal_lccdf(x | 0, 1);
  if (which == 15) term = lognormal_lccdf(1 | 0, x);
  if (which == 16) term = exponential_lccdf(x | 2);
  if (which == 17) term = exponential_lccdf(1 | zero);
  if (which == 18) term = gamma_lccdf(x | 1, 2);
  if (which == 19) term = gamma_lccdf(1 | x, 2);
  if (which == 20) term = gamma_lccdf(1 | 2, zero);
  if (which == 21) term = inv_gamma_lccdf(1 | x, 2);
  if (which == 22) term = inv_gamma_lccdf(1 | 2, zero);
  if (which == 23) term = chi_square_lccdf(x | 2);
  if (which == 24) term = chi_square_lccdf(1 | x);
  if (which == 25) term = inv_chi_square_lccdf(1 | x);
  if (which == 26) term = scaled_inv_chi_square_lccdf(1 | x, 2);
  if (which == 27) term = scaled_inv_chi_square_lccdf(1 | 2, x);
  if (which == 28) term = weibull_lccdf(1 | zero, 2);
  if (which == 29) term = weibull_lccdf(1 | 2, x);
  if (which == 30) term = frechet_lccdf(x | 2, 3);
  if (which == 31) term = frechet_lccdf(1 | x, 3);
  if (which == 32) term = frechet_lccdf(1 | 2, x);
  if (which == 33) term = rayleigh_lccdf(x | 2);
  if (which == 34) term = rayleigh_lccdf(1 | x);
  if (which == 35) term = loglogistic_cdf(x | 2, 3);
  if (which == 36) term = loglogistic_cdf(1 | x, 3);
  if (which == 37) term = loglogistic_cdf(1 | 2, x);
  if (which == 38) term = pareto_lccdf(2 | zero, 3);
  if (which == 39) term = pareto_lccdf(2 | 1, x);
  if (which == 40) term = pareto_type_2_lccdf(x | 0, 2, 3);
  if (which == 41) term = pareto_type_2_lccdf(1 | 0, x, 3);
  if (which == 42) term = pareto_type_2_lccdf(1 | 0, 2, x);
  if (which == 43) term = uniform_lccdf(0.5 | 0, x);
  if (which == 44) term = uniform_lccdf(sqrt(x) | 0, 2);
  if (which == 45) term = beta_lccdf(over | 1, 1);
  if (which == 46) term = beta_lccdf(0.5 | x, 1);
  if (which == 47) term = beta_lccdf(0.5 | 1, x);
  if (which == 48) term = beta_proportion_lccdf(0.5 | over, 2);
  if (which == 49) term = beta_proportion_lccdf(0.5 | 0.3, x);
  if (which == 50) term = bernoulli_lccdf(1 | over);
  if (which == 51) term = binomial_lccdf(3 | 3, over);
  if (which == 52) term = beta_binomial_lccdf(1 | 3, x, 2);
  if (which == 53) term = poisson_lccdf(0 | x);
  if (which == 54) term = neg_binomial_lccdf(1 | x, 2);
  if (which == 55) term = neg_binomial_lccdf(1 | 2, zero);
  if (which == 56) term = neg_binomial_2_lccdf(1 | zero, 2);
  if (which == 57) term = neg_binomial_2_lccdf(1 | 2, x);
  if (which == 58) term = beta_neg_binomial_lccdf(1 | x, 2, 3);
  if (which == 59) term = beta_neg_binomial_lccdf(1 | 2, x, 3);
  if (which == 60) term = beta_neg_binomial_lccdf(3 | 2, 3, x);
  if (which == 61) term = yule_simon_lccdf(2 | zero);
  if (which == 62) term = pareto_lccdf(x | 0.5, 3);
  if (which == 63) term = weibull_lccdf(x | 2, 3);
  if (which == 64) term = inv_gamma_lccdf(x | 2, 3);
  if (which == 65) term = poisson_lccdf(-1 | x);
  if (which == 66) term = von_mises_lcdf(3 * over | 0, 2);
  target += log_sum_exp(term, -square(x));
}
