// The generalised linear models and the categorical families, with their broadcasts.
transformed data {
  matrix[3, 2] x = [[0.5, -1], [1.5, 0.25], [-0.75, 2]];
  matrix[3, 0] no_columns;
  array[0] int no_counts;
  array[3] int flags = {0, 1, 1};
  array[3] int counts = {0, 4, 2};
  array[3] int trials = {3, 6, 9};
  array[3] int kinds = {3, 1, 2};
}
parameters {
  real y;
  real alpha;
  real<lower=0> sigma;
  vector[3] ys;
  vector[3] alphas;
  vector<lower=0>[3] sigmas;
  vector[2] beta;
  matrix[2, 3] betas;
  matrix[3, 2] z;
  row_vector[2] z_row;
  simplex[3] shares;
  ordered[2] cuts;
  array[3] ordered[2] own_cuts;
}
model {
  target += 1.01 * normal_id_glm_lpdf(ys | x, alpha, beta, sigma);
  target += 1.02 * normal_id_glm_lpdf(ys | z, alphas, beta, sigmas);
  target += 1.03 * normal_id_glm_lpdf(ys | z_row, alphas, beta, sigma);
  target += 1.04 * normal_id_glm_lpdf(y | x, alpha, beta, sigma);
  target += 1.05 * normal_id_glm_lpdf(ys | no_columns, alpha, rep_vector(0, 0), sigma);
  target += 1.06 * bernoulli_logit_glm_lpmf(flags | x, alpha, beta);
  target += 1.07 * bernoulli_logit_glm_lpmf(1 | z, alphas, beta);
  target += 1.08 * binomial_logit_glm_lpmf(counts | trials, x, alpha, beta);
  target += 1.09 * binomial_logit_glm_lpmf(2 | 5, z, alphas, beta);
  target += 1.10 * poisson_log_glm_lpmf(counts | x, alpha, beta);
  target += 1.11 * poisson_log_glm_lpmf(1 | z, alphas, beta);
  target += 1.12 * neg_binomial_2_log_glm_lpmf(counts | x, alpha, beta, sigma);
  target += 1.13 * neg_binomial_2_log_glm_lpmf(2 | z, alphas, beta, sigma);

  target += 1.14 * categorical_lpmf(2 | shares);
  target += 1.15 * categorical_lpmf(kinds[1 : 2] | shares);
  target += 1.16 * categorical_lpmf(no_counts | shares);
  target += 1.17 * categorical_logit_lpmf(3 | alphas);
  target += 1.18 * categorical_logit_lpmf(kinds[2 : 3] | alphas);
  target += 1.19 * categorical_logit_glm_lpmf(kinds | x, alphas, betas);
  target += 1.20 * categorical_logit_glm_lpmf(2 | z, alphas, betas);
  target += 1.21 * categorical_logit_glm_lpmf(1 | z_row, alphas, betas);

  target += 1.22 * ordered_logistic_lpmf(2 | alpha, cuts);
  target += 1.23 * ordered_logistic_lpmf(kinds | alphas, cuts);
  target += 1.24 * ordered_logistic_lpmf(kinds | alphas, own_cuts);
  target += 1.25 * ordered_logistic_lpmf(1 | alpha, rep_vector(0, 0));
  target += 1.26 * ordered_logistic_glm_lpmf(kinds | x, beta, cuts);
  target += 1.27 * ordered_logistic_glm_lpmf(2 | z, beta, cuts);

  target += 1.28 * multinomial_lpmf(counts | shares);
  target += 1.29 * multinomial_logit_lpmf(counts | alphas);
  target += 1.30 * dirichlet_multinomial_lpmf(counts | sigmas);
}
