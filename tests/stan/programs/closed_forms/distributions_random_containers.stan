// The random functions of categories, vectors and matrices, by their first two moments.
functions {
  // The mean of the draws must be within 5 of its standard errors.
  void expect_mean(vector draws, real wanted, int place) {
    if (!(abs(mean(draws) - wanted) <= 5 * sd(draws) / sqrt(rows(draws)))) {
      reject("case ", place, " has the mean ", mean(draws), ", not ", wanted);
    }
  }
  void expect_moments(vector draws, real centre, real spread, int place) {
    expect_mean(draws, centre, place);
    expect_mean(square(draws - centre), spread, place);
  }
  void expect_categories(vector draws, vector shares, int place) {
    real centre = dot_product(shares, [1, 2, 3]');
    expect_moments(draws, centre, dot_product(shares, [1, 4, 9]') - square(centre), place);
  }
  void expect_vectors(array[] vector draws, vector centre, matrix spread, int place) {
    vector[size(draws)] first = to_vector(draws[ : , 1]);
    vector[size(draws)] second = to_vector(draws[ : , 2]);
    expect_moments(first, centre[1], spread[1, 1], place);
    expect_moments(second, centre[2], spread[2, 2], place);
    expect_mean((first - centre[1]) .* (second - centre[2]), spread[1, 2], place);
  }
}
transformed data {
  int N = 3000;
  vector[3] shares = [0.2, 0.3, 0.5]';
  vector[2] mu = [1, -2]';
  matrix[2, 2] factor = [[2, 0], [-0.5, 1]];
  matrix[2, 2] spread = [[4, -1], [-1, 1.25]];

  matrix[N, 14] draws;
  array[N] vector[2] one_by_one;
  for (i in 1 : N) {
    draws[i, 1] = categorical_rng(shares);
    draws[i, 2] = categorical_logit_rng(log(shares) + 3);
    draws[i, 3] = ordered_logistic_rng(1, 1 + logit([0.2, 0.5]'));
    draws[i, 4] = ordered_probit_rng(1, 1 + inv_Phi([0.2, 0.5]'));
    draws[i, 5] = multinomial_rng(shares, 10)[2];
    draws[i, 6] = multinomial_logit_rng(log(shares) - 1, 10)[3];
    draws[i, 7] = dirichlet_multinomial_rng(4 * shares, 10)[2];
    draws[i, 8] = dirichlet_rng(4 * shares)[1];
    draws[i, 9] = wishart_rng(5, spread)[1, 2];
    draws[i, 10] = tcrossprod(wishart_cholesky_rng(5, factor))[1, 2];
    draws[i, 11] = inv_wishart_rng(23, spread)[2, 2];
    draws[i, 12] = tcrossprod(inv_wishart_cholesky_rng(23, factor))[2, 2];
    draws[i, 13] = lkj_corr_rng(3, 2)[2, 3];
    draws[i, 14] = tcrossprod(lkj_corr_cholesky_rng(3, 2))[2, 3];
    one_by_one[i] = multi_normal_cholesky_rng(mu', factor);
  }
  for (k in 1 : 4) {
    expect_categories(draws[ : , k], shares, k);
  }
  expect_moments(draws[ : , 5], 3, 2.1, 5);
  expect_moments(draws[ : , 6], 5, 2.5, 6);
  expect_moments(draws[ : , 7], 3, 2.1 * 14 / 5, 7);
  expect_moments(draws[ : , 8], 0.2, 0.16 / 5, 8);
  for (k in 0 : 1) {
    expect_moments(draws[ : , 9 + k], -5, 5 * (1 + 4 * 1.25), 9 + k);
    expect_moments(draws[ : , 11 + k], 1.25 / 20, 2 * square(1.25 / 20) / 18, 11 + k);
    expect_moments(draws[ : , 13 + k], 0, 1.0 / 6, 13 + k);
  }

  array[N] vector[2] mus = rep_array(mu, N);
  expect_vectors(one_by_one, mu, spread, 15);
  expect_vectors(multi_normal_rng(mus, spread), mu, spread, 16);
  expect_vectors(multi_normal_cholesky_rng(rep_array(mu', N), factor), mu, spread, 17);
  expect_vectors(multi_student_t_rng(12, mus, spread), mu, 1.2 * spread, 18);
  expect_vectors(multi_student_t_cholesky_rng(12, mus, factor), mu, 1.2 * spread, 19);

  vector[N] intercepts = rep_vector(logit(0.3) + 3, N);
  expect_moments(to_vector(bernoulli_logit_glm_rng([1, 2], intercepts, mu)), 0.3, 0.21, 20);
  expect_moments(to_vector(bernoulli_logit_glm_rng(rep_matrix([1, 2], N), intercepts, mu)), 0.3,
                 0.21, 21);
}
parameters {
  real x;
}
model {
  x ~ std_normal();
}
