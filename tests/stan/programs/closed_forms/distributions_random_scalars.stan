// The univariate random functions, by their means and by the share of draws up to one point.
functions {
  // The mean of the draws must be within 5 of its standard errors.
  void expect_mean(vector draws, real wanted, int place) {
    if (!(abs(mean(draws) - wanted) <= 5 * sd(draws) / sqrt(rows(draws)))) {
      reject("case ", place, " has the mean ", mean(draws), ", not ", wanted);
    }
  }
  void expect_share(array[] real draws, real point, real wanted, int place) {
    vector[size(draws)] is_below;
    for (i in 1 : size(draws)) {
      is_below[i] = draws[i] <= point;
    }
    expect_mean(is_below, wanted, place);
  }
  void expect_draws(array[] real draws, real centre, real point, real share, int place) {
    expect_mean(to_vector(draws), centre, place);
    expect_share(draws, point, share, place);
  }
}
transformed data {
  int N = 4000;
  real euler = 0.5772156649015329;
  expect_draws(normal_rng(rep_array(1, N), 2), 1, 2.5, normal_cdf(2.5 | 1, 2), 1);
  expect_draws(student_t_rng(rep_array(5, N), 1, 2), 1, 4, student_t_cdf(4 | 5, 1, 2), 2);
  expect_draws(double_exponential_rng(rep_array(1, N), 2), 1, -1,
               double_exponential_cdf(-1 | 1, 2), 3);
  expect_draws(logistic_rng(rep_array(1, N), 2), 1, 4, logistic_cdf(4 | 1, 2), 4);
  expect_draws(gumbel_rng(rep_array(1, N), 2), 1 + 2 * euler, 0, gumbel_cdf(0 | 1, 2), 5);
  expect_draws(skew_normal_rng(rep_array(1, N), 2, -3), 1 - 6 * sqrt(0.2 / pi()), 0.5,
               skew_normal_cdf(0.5 | 1, 2, -3), 6);
  expect_draws(von_mises_rng(rep_array(1 + 2 * pi(), N), 2), 1, 2, von_mises_cdf(1 | 0, 2), 7);
  expect_draws(exp_mod_normal_rng(rep_array(1, N), 2, 0.25), 5, 0,
               exp_mod_normal_cdf(0 | 1, 2, 0.25), 8);
  expect_draws(skew_double_exponential_rng(rep_array(1, N), 2, 0.25), 1 + 0.5 / (0.25 * 0.75), 0,
               skew_double_exponential_cdf(0 | 1, 2, 0.25), 9);
  expect_draws(lognormal_rng(rep_array(1, N), 0.5), exp(1.125), 2, lognormal_cdf(2 | 1, 0.5), 10);
  expect_draws(exponential_rng(rep_array(2, N)), 0.5, 1, exponential_cdf(1 | 2), 11);
  expect_draws(gamma_rng(rep_array(3, N), 2), 1.5, 1, gamma_cdf(1 | 3, 2), 12);
  expect_draws(inv_gamma_rng(rep_array(6, N), 2), 0.4, 0.3, inv_gamma_cdf(0.3 | 6, 2), 13);
  expect_draws(chi_square_rng(rep_array(3, N)), 3, 1, chi_square_cdf(1 | 3), 14);
  expect_draws(inv_chi_square_rng(rep_array(12, N)), 0.1, 0.07, inv_chi_square_cdf(0.07 | 12), 15);
  expect_draws(scaled_inv_chi_square_rng(rep_array(12, N), 2), 4.8, 3,
               scaled_inv_chi_square_cdf(3 | 12, 2), 16);
  expect_draws(weibull_rng(rep_array(2, N), 3), 1.5 * sqrt(pi()), 1.5,
               weibull_cdf(1.5 | 2, 3), 17);
  expect_draws(frechet_rng(rep_array(6, N), 2), 2 * tgamma(5.0 / 6), 2, frechet_cdf(2 | 6, 2), 18);
  expect_draws(rayleigh_rng(rep_array(2, N)), sqrt(2 * pi()), 1.5, rayleigh_cdf(1.5 | 2), 19);
  expect_draws(loglogistic_rng(rep_array(2, N), 6), 2 * pi() / 3, 1.7,
               loglogistic_cdf(1.7 | 2, 6), 20);
  expect_draws(pareto_rng(rep_array(2, N), 6), 2.4, 2.1, pareto_cdf(2.1 | 2, 6), 21);
  expect_draws(pareto_type_2_rng(rep_array(1, N), 2, 6), 1.4, 1.1,
               pareto_type_2_cdf(1.1 | 1, 2, 6), 22);
  expect_draws(uniform_rng(rep_array(1, N), 4), 2.5, 2, uniform_cdf(2 | 1, 4), 23);
  expect_draws(beta_rng(rep_array(2, N), 3), 0.4, 0.2, beta_cdf(0.2 | 2, 3), 24);
  expect_draws(beta_proportion_rng(rep_array(0.25, N), 6), 0.25, 0.1,
               beta_cdf(0.1 | 1.5, 4.5), 25);

  expect_draws(bernoulli_rng(rep_array(0.3, N)), 0.3, 0, bernoulli_cdf(0 | 0.3), 26);
  expect_draws(binomial_rng(rep_array(9, N), 0.3), 2.7, 1, binomial_cdf(1 | 9, 0.3), 27);
  expect_draws(beta_binomial_rng(rep_array(9, N), 2, 3), 3.6, 1,
               beta_binomial_cdf(1 | 9, 2, 3), 28);
  expect_draws(poisson_rng(rep_array(3.5, N)), 3.5, 2, poisson_cdf(2 | 3.5), 29);
  expect_draws(neg_binomial_rng(rep_array(3, N), 0.5), 6, 2, neg_binomial_cdf(2 | 3, 0.5), 30);
  expect_draws(neg_binomial_2_rng(rep_array(4, N), 2), 4, 1, neg_binomial_2_cdf(1 | 4, 2), 31);
  expect_draws(beta_neg_binomial_rng(rep_array(3, N), 7, 4), 2, 0,
               beta_neg_binomial_cdf(0 | 3, 7, 4), 32);
  expect_draws(yule_simon_rng(rep_array(6, N)), 1.2, 1, yule_simon_cdf(1 | 6), 33);
  expect_draws(discrete_range_rng(rep_array(-2, N), 5), 1.5, 0, discrete_range_cdf(0 | -2, 5), 34);
  expect_draws(bernoulli_logit_rng(rep_vector(logit(0.3), N)), 0.3, 0, 0.7, 35);
  expect_draws(poisson_log_rng(rep_row_vector(log(3.5), N)), 3.5, 2, poisson_cdf(2 | 3.5), 36);
  expect_draws(neg_binomial_2_log_rng(log(4), rep_array(2, N)), 4, 1,
               neg_binomial_2_cdf(1 | 4, 2), 37);

  // Cauchy's has no mean.
  array[N] real heavy = cauchy_rng(1, rep_vector(2, N));
  expect_share(heavy, 1, 0.5, 38);
  expect_share(heavy, 3, 0.75, 39);

  array[N] real standard;
  array[N] int from_urn;
  for (i in 1 : N) {
    standard[i] = std_normal_rng();
    from_urn[i] = hypergeometric_rng(5, 6, 3);
  }
  expect_draws(standard, 0, 1, Phi(1), 40);
  expect_draws(from_urn, 10.0 / 3, 2, 15.0 / 126, 41);

  // A container in the last argument alone must give independent draws too.
  expect_draws(exp_mod_normal_rng(1, 2, rep_array(0.25, N)), 5, 0,
               exp_mod_normal_cdf(0 | 1, 2, 0.25), 42);
  expect_draws(beta_neg_binomial_rng(3, 7, rep_array(4, N)), 2, 0,
               beta_neg_binomial_cdf(0 | 3, 7, 4), 43);
}
parameters {
  real x;
}
model {
  x ~ std_normal();
}
