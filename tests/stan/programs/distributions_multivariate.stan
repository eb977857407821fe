// The families of vectors and of matrices, with their broadcasts.
transformed data {
  array[0] vector[3] no_vectors;
}
parameters {
  vector[3] y;
  vector[3] mu;
  array[2] vector[3] ys;
  array[2] row_vector[3] mus;
  matrix[3, 3] outputs;
  real<lower=2> nu;
  real<lower=0> eta;
  vector<lower=0>[3] weights;
  vector<lower=0>[3] sds;
  array[2] vector<lower=0>[3] concentrations;
  simplex[3] shares;
  array[2] simplex[3] own_shares;
  cov_matrix[3] spread;
  cov_matrix[3] scale;
  cholesky_factor_cov[3] spread_factor;
  cholesky_factor_cov[3] scale_factor;
  corr_matrix[3] correlation;
  cholesky_factor_corr[3] correlation_factor;
}
model {
  target += 1.01 * multi_normal_lpdf(y | mu, spread);
  target += 1.02 * multi_normal_lpdf(y' | mus, spread);
  target += 1.03 * multi_normal_lpdf(ys | mu', quad_form_diag(correlation, sds));
  target += 1.04 * multi_normal_lpdf(ys | mus, spread);
  target += 1.05 * multi_normal_lpdf(no_vectors | mu, spread);
  target += 1.06 * multi_normal_prec_lpdf(y | mu, spread);
  target += 1.07 * multi_normal_prec_lpdf(y | mus, spread);
  target += 1.08 * multi_normal_prec_lpdf(ys | mus, spread);
  target += 1.09 * multi_normal_cholesky_lpdf(y | mu, spread_factor);
  target += 1.10 * multi_normal_cholesky_lpdf(y | mus, spread_factor);
  target += 1.11 * multi_normal_cholesky_lpdf(ys | mus, diag_pre_multiply(sds, correlation_factor));
  target += 1.12 * multi_student_t_lpdf(y | nu, mu, spread);
  target += 1.13 * multi_student_t_lpdf(y | nu, mus, spread);
  target += 1.14 * multi_student_t_lpdf(ys | nu, mus, spread);
  target += 1.15 * multi_student_t_cholesky_lpdf(y | nu, mu, spread_factor);
  target += 1.16 * multi_student_t_cholesky_lpdf(ys | nu, mus, spread_factor);
  target += 1.17 * multi_gp_lpdf(outputs | spread, weights);
  target += 1.18 * multi_gp_cholesky_lpdf(outputs | spread_factor, weights);

  target += 1.19 * dirichlet_lpdf(shares | sds);
  target += 1.20 * dirichlet_lpdf(shares' | concentrations);
  target += 1.21 * dirichlet_lpdf(own_shares | sds');
  target += 1.22 * dirichlet_lpdf(own_shares | concentrations);

  target += 1.23 * wishart_lpdf(spread | nu, scale);
  target += 1.24 * inv_wishart_lpdf(spread | nu, scale);
  target += 1.25 * wishart_cholesky_lpdf(spread_factor | nu, scale_factor);
  target += 1.26 * inv_wishart_cholesky_lpdf(spread_factor | nu, scale_factor);
  target += 1.27 * lkj_corr_lpdf(correlation | eta);
  target += 1.28 * lkj_corr_lpdf(correlation | 1);
  target += 1.29 * lkj_corr_cholesky_lpdf(correlation_factor | eta);
  target += 1.30 * lkj_corr_cholesky_lpdf(spread_factor | eta);
  target += 1.31 * lkj_cov_lpdf(spread | mu, sds, eta);
}
