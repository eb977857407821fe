// cases: 38
// At x = -1 one argument, mostly a vector or a matrix, is not of the kind that it must be.
data {
  int which;
}
parameters {
  real x;
}
model {
  vector[2] y = [0.25, 0.75]';
  vector[2] too_much = [0.5, 1 - x / 2]';
  vector[2] negative = [x / 2, 1 - x / 2]';
  matrix[2, 2] unit = [[1, 0], [0, 1]];
  matrix[2, 2] skewed = [[1, (1 - x) / 4], [0, 1]];
  matrix[2, 2] indefinite = [[1, 1 - x], [1 - x, 1]];
  matrix[2, 2] flipped = [[x, 0], [0, x]];
  real term;
  if (which == 1) term = multi_normal_lpdf(y | y, skewed);
  if (which == 2) term = multi_normal_lpdf(y | y, indefinite);
  if (which == 3) term = multi_normal_prec_lpdf(y | y, skewed);
  if (which == 4) term = multi_normal_prec_lpdf(y | y, indefinite);
  if (which == 5) term = multi_normal_cholesky_lpdf(y | y, flipped);
  if (which == 6) term = multi_student_t_lpdf(y | x, y, unit);
  if (which == 7) term = multi_student_t_lpdf(y | 3, y, skewed);
  if (which == 8) term = multi_student_t_cholesky_lpdf(y | 3, y, flipped);
  if (which == 9) term = multi_student_t_cholesky_lpdf(y | 3, y, skewed);
  if (which == 10) term = multi_gp_lpdf(unit | skewed, y);
  if (which == 11) term = multi_gp_lpdf(unit | unit, x * y);
  if (which == 12) term = multi_gp_cholesky_lpdf(unit | skewed, y);
  if (which == 13) term = dirichlet_lpdf(too_much | y);
  if (which == 14) term = dirichlet_lpdf(negative | [1, 1]');
  if (which == 15) term = dirichlet_lpdf(y | x * y);
  if (which == 16) term = wishart_lpdf(skewed | 3, unit);
  if (which == 17) term = wishart_lpdf(unit | 1.5 + x, unit);
  if (which == 18) term = inv_wishart_lpdf(unit | 3, indefinite);
  if (which == 19) term = wishart_cholesky_lpdf(skewed | 3, unit);
  if (which == 20) term = inv_wishart_cholesky_lpdf(unit | 3, flipped);
  if (which == 21) term = lkj_corr_lpdf(unit * (1.5 - x / 2) | 2);
  if (which == 22) term = lkj_corr_lpdf(unit | x);
  if (which == 23) term = lkj_corr_cholesky_lpdf(skewed | 2);
  if (which == 24) term = lkj_corr_cholesky_lpdf(flipped | 1);
  if (which == 25) term = lkj_cov_lpdf(indefinite | y, y, 2);
  if (which == 26) term = lkj_cov_lpdf(unit | y, x * y, 2);
  if (which == 27) term = categorical_lpmf(1 | too_much);
  if (which == 28) term = categorical_lpmf(2 | negative);
  if (which == 29) term = multinomial_lpmf({0, 2} | negative);
  if (which == 30) term = dirichlet_multinomial_lpmf({0, 2} | [x, 3]');
  if (which == 31) term = ordered_logistic_lpmf(1 | 0, [0, x]');
  if (which == 32) term = ordered_probit_lpmf(3 | 0, [0, x]');
  if (which == 33) term = ordered_logistic_glm_lpmf(1 | unit, y, [0, x]');
  if (which == 34) term = normal_id_glm_lpdf(y | unit, 0, y, x);
  if (which == 35) term = neg_binomial_2_log_glm_lpmf(1 | unit, 0, y, x);
  if (which == 36) term = gaussian_dlm_obs_lpdf(unit | unit, unit, [x / 9, 1]', unit, y, unit);
  if (which == 37) term = gaussian_dlm_obs_lpdf(unit | unit, unit, unit, indefinite / 9, y, unit);
  if (which == 38) term = gaussian_dlm_obs_lpdf(unit | unit, unit, unit, unit, y, skewed);
  target += log_sum_exp(term, -square(x));
}
