// The tails that the oracle lacks or only approximates, against sums and integrals of densities.
functions {
  // Each row has what was found, and what was wanted.
  void expect_equal_pairs(array[,] real pairs) {
    for (i in 1 : size(pairs)) {
      if (!(abs(pairs[i, 1] - pairs[i, 2]) <= 1e-11 * (1 + abs(pairs[i, 2])))) {
        reject("pair ", i, " has ", pairs[i, 1], ", not ", pairs[i, 2]);
      }
    }
  }
  // By Simpson's rule, from -pi.
  real von_mises_integral(real y, real mu, real kappa) {
    int steps = 4000;
    real width = (y + pi()) / steps;
    real total = 0;
    for (i in 0 : steps) {
      real weight = i == 0 || i == steps ? 1 : 2 + 2 * (i % 2);
      total += weight * exp(von_mises_lpdf(i * width - pi() | mu, kappa));
    }
    return total * width / 3;
  }
}
transformed data {
  real infinity = positive_infinity();
  real normal = 0.5 + 0.5 * erf(0.75 / sqrt(2));
  real turn = von_mises_integral(0.9, 0.2, 1.5);
  expect_equal_pairs({{std_normal_lcdf(0.75), log(normal)},
                      {std_normal_lccdf(0.75), log1m(normal)},
                      {normal_lcdf(2.5 | 1, 2), log(normal)},
                      {normal_lccdf(2.5 | 1, 2), log1m(normal)},
                      {normal_lcdf({2.5, 1} | 1, [2, 3]), log(normal / 2)},
                      {von_mises_cdf(0.9 | 0.2, 1.5), turn},
                      {von_mises_lcdf(0.9 | 0.2, 1.5), log(turn)},
                      {von_mises_lccdf({0.9, 0} | {0.2, 0}, 1.5), log((1 - turn) / 2)},
                      {von_mises_cdf(-2 | 8, 4), von_mises_integral(-2, 8, 4)},
                      {von_mises_cdf(2.5 | -2, 4), von_mises_integral(2.5, -2, 4)},
                      {von_mises_cdf(pi() | 1, 4), 1},
                      {von_mises_cdf(-pi() | 1, 4), 0},
                      {student_t_lccdf(0 | 3, 0, 2.5), -log(2)},
                      {discrete_range_cdf({2, 3} | 1, 5), 0.4 * 0.6},
                      {discrete_range_lcdf(0 | -1, 3), log(0.4)},
                      {discrete_range_lccdf(0 | -1, 3), log(0.6)},
                      {discrete_range_cdf(0 | 1, 5), 0},
                      {discrete_range_lcdf(7 | 1, 5), 0}});

  real of_trials = 0;
  real of_failures = 0;
  for (k in 0 : 3) {
    of_trials += exp(beta_binomial_lpmf(k | 7, 1.5, 2.5));
    of_failures += exp(beta_neg_binomial_lpmf(k | 2.5, 3.5, 1.5));
  }
  // With 1 for all three parameters, the upper tail is 1 / (y + 2).
  expect_equal_pairs({{beta_binomial_cdf(3 | 7, 1.5, 2.5), of_trials},
                      {beta_binomial_lcdf({3, 7} | 7, 1.5, 2.5), log(of_trials)},
                      {beta_binomial_lccdf(3 | 7, [1.5, 1.5], 2.5), 2 * log1m(of_trials)},
                      {beta_neg_binomial_cdf(3 | 2.5, 3.5, 1.5), of_failures},
                      {beta_neg_binomial_lcdf(3 | 2.5, {3.5, 3.5}, 1.5), 2 * log(of_failures)},
                      {beta_neg_binomial_lccdf({3, -1} | 2.5, 3.5, 1.5), log1m(of_failures)},
                      {beta_neg_binomial_lccdf({0, 40} | 1, 1, 1), -log(2 * 42)}});

  expect_equal_pairs({{exp_mod_normal_cdf(infinity | 1, 2, 3), 1},
                      {exp_mod_normal_cdf(-infinity | 1, 2, 3), 0},
                      {skew_double_exponential_cdf(infinity | 1, 2, 0.3), 1},
                      {skew_double_exponential_cdf(-infinity | 1, 2, 0.3), 0},
                      {frechet_cdf(infinity | 2, 3), 1},
                      {loglogistic_cdf(0 | 2, 3), 0},
                      {rayleigh_cdf(infinity | 2), 1},
                      {inv_chi_square_cdf(0 | 2), 0},
                      {pareto_type_2_cdf(infinity | 1, 2, 3), 1}});
}
parameters {
  real x;
}
model {
  x ~ std_normal();
}
