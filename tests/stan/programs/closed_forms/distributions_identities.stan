// The densities and broadcasts that the oracle lacks or only approximates.
functions {
  // Each row has what was found, and what was wanted.
  void expect_equal_pairs(array[,] real pairs) {
    for (i in 1 : size(pairs)) {
      if (!(abs(pairs[i, 1] - pairs[i, 2]) <= 1e-11 * (1 + abs(pairs[i, 2])))) {
        reject("pair ", i, " has ", pairs[i, 1], ", not ", pairs[i, 2]);
      }
    }
  }
  // All observations as one normal vector, for a series of two columns.
  real two_steps(matrix y, matrix F, matrix G, matrix V, matrix W, vector m0, matrix C0) {
    matrix[3, 3] first = G * C0 * G' + W;
    matrix[3, 3] second = G * first * G' + W;
    matrix[2, 2] cross = F' * G * first * F;
    matrix[4, 4] spread = append_row(append_col(F' * first * F + V, cross'),
                                     append_col(cross, F' * second * F + V));
    return multi_normal_lpdf(to_vector(y) | append_row(F' * G * m0, F' * G * G * m0), spread);
  }
  // The series of the Functions Reference, far past its last digit.
  real passage(real y, real alpha, real tau, real beta, real delta) {
    real t = y - tau;
    real series = 0;
    for (k in -40 : 40) {
      real distance = alpha * (2 * k + 1 - beta);
      series += distance * exp(-square(distance) / (2 * t));
    }
    return log(series / sqrt(2 * pi() * t ^ 3)) + delta * alpha * (1 - beta) - delta ^ 2 * t / 2;
  }
  // By the trapezoidal rule, which is exact to rounding for a normal weight.
  real passage_of_varied_drift(real y, real alpha, real tau, real beta, real delta, real sd) {
    real total = 0;
    for (i in -40 : 40) {
      total += exp(std_normal_lpdf(i / 4.0) + passage(y, alpha, tau, beta, delta + sd * i / 4));
    }
    return log(total / 4);
  }
}
transformed data {
  // The second and the third times lie on the two sides of the change of series.
  for (y in {0.25, 2.19, 2.21, 6}) {
    expect_equal_pairs({{wiener_lpdf(y | 2, 0.2, 0.3, 0.7), passage(y, 2, 0.2, 0.3, 0.7)},
                        {wiener_lpdf(y | 2, 0.2, {0.05, 0.95}, -1),
                         passage(y, 2, 0.2, 0.05, -1) + passage(y, 2, 0.2, 0.95, -1)},
                        {wiener_lpdf(y | 2, 0.2, 0.3, 0.7, 0.4),
                         passage_of_varied_drift(y, 2, 0.2, 0.3, 0.7, 0.4)}});
  }

  matrix[2, 2] series = [[0.5, -1], [1.5, 0.25]];
  matrix[3, 2] F = [[1, 0.5], [0, 1], [-0.5, 2]];
  matrix[3, 3] G = [[0.9, 1, 0], [0, 0.8, 0.2], [-0.3, 0, 1]];
  matrix[2, 2] V = [[1, 0.3], [0.3, 0.5]];
  matrix[3, 3] W = [[0.4, 0.1, 0], [0.1, 0.2, 0], [0, 0, 0]];
  vector[3] m0 = [1, -1, 0.5]';
  matrix[3, 3] C0 = [[2, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 3]];
  real of_processes = multi_normal_lpdf(F[ : , 1] | [0, 0, 0], C0 / 2)
                      + multi_normal_lpdf(F[ : , 2] | [0, 0, 0], C0 / 5);
  expect_equal_pairs({{gaussian_dlm_obs_lpdf(series | F, G, V, W, m0, C0),
                       two_steps(series, F, G, V, W, m0, C0)},
                      {gaussian_dlm_obs_lpdf(series | F, G, [1, 0]', W, m0, C0),
                       two_steps(series, F, G, [[1, 0], [0, 0]], W, m0, C0)},
                      {multi_gp_lpdf(F' | C0, [2, 5]'), of_processes},
                      {multi_gp_cholesky_lpdf(F' | cholesky_decompose(C0), [2, 5]'),
                       of_processes}});

  vector[2] cuts = [-0.5, 1]';
  expect_equal_pairs({{ordered_probit_lpmf(2 | 0.25, cuts), log(Phi(0.75) - Phi(-0.75))},
                      {ordered_probit_lpmf({1, 3} | [0.25, 2]', cuts), log(Phi(-0.75) * Phi(1))},
                      {ordered_probit_lpmf({1, 3} | [0.25, 2]', {cuts, cuts + 1}),
                       log(Phi(-0.75) / 2)}});

  // One row of predictors serves all cases, and no rows add nothing.
  row_vector[2] shared = [0.5, -1];
  vector[2] beta = [2, 0.25]';
  vector[3] logits = m0 + 0.75;
  array[3] int y = {1, 0, 1};
  array[0] int none;
  matrix[0, 2] no_rows;
  expect_equal_pairs({{bernoulli_logit_glm_lpmf(y | shared, m0, beta),
                       bernoulli_logit_lpmf(y | logits)},
                      {binomial_logit_glm_lpmf(y | {2, 3, 4}, shared, m0, beta),
                       binomial_logit_lpmf(y | {2, 3, 4}, logits)},
                      {poisson_log_glm_lpmf(y | shared, 1, beta), poisson_log_lpmf(y | 1.75)},
                      {neg_binomial_2_log_glm_lpmf(y | shared, m0, beta, 3),
                       neg_binomial_2_log_lpmf(y | logits, 3)},
                      {categorical_logit_glm_lpmf({3, 1} | shared, m0, F'),
                       categorical_logit_lpmf({3, 1} | m0 + F * shared')},
                      {ordered_logistic_glm_lpmf({3, 1} | shared, beta, cuts),
                       ordered_logistic_lpmf({3, 1} | [0.75, 0.75]', cuts)},
                      {bernoulli_logit_glm_lpmf(none | no_rows, 1, beta), 0},
                      {ordered_logistic_glm_lpmf(none | no_rows, beta, cuts), 0},
                      {normal_id_glm_lpdf(1 | no_rows, 1, beta, 2), 0}});

  // On the edge of a support, 0 to the power of 0 is 1.
  expect_equal_pairs({{beta_lpdf({0, 1} | {1, 3}, {2, 1}), log(6)},
                      {beta_proportion_lpdf(0 | 0.25, 4), log(3)},
                      {dirichlet_lpdf([0, 0.5, 0.5]' | [1, 2, 1]'), log(3)},
                      {chi_square_lpdf(0 | 2), -log(2)},
                      {weibull_lpdf(0 | 1, 2), -log(2)},
                      {poisson_lpmf(0 | 0), 0}});
}
parameters {
  real x;
}
model {
  x ~ std_normal();
}
