// The families on the whole line. Tails whose derivatives Stan only approximates are in
// closed_forms/distributions_tails.stan.
parameters {
  real y;
  real mu;
  real<lower=0.5> sigma;
  real<lower=0> nu;
  real<lower=0, upper=1> tau;
  vector[3] ys;
  row_vector[3] mus;
  array[3] real<lower=0.5> sigmas;
  vector<lower=0>[3] nus;
  vector<lower=0, upper=1>[3] taus;
}
model {
  target += 1.01 * std_normal_lpdf(y);
  target += 1.02 * std_normal_lpdf(ys);
  target += 1.03 * std_normal_cdf(ys);

  target += 1.04 * normal_lpdf(y | mu, sigma);
  target += 1.05 * normal_lpdf(y | mus, sigma);
  target += 1.06 * normal_lpdf(ys | mus, sigmas);
  target += 1.07 * normal_cdf(ys | mus, sigmas);

  target += 1.08 * student_t_lpdf(y | nu, mu, sigma);
  target += 1.09 * student_t_lpdf(ys | nus, mus, sigmas);
  target += 1.10 * student_t_cdf(ys | {1, 4, 9}, mus, sigmas);
  target += 1.11 * student_t_lcdf(y | 3.5, mu, sigma);
  target += 1.12 * student_t_lcdf(ys | {1, 4, 9}, mus, sigmas);
  target += 1.13 * student_t_lccdf(y | 3.5, mu, sigma);
  target += 1.14 * student_t_lccdf(ys | {1, 4, 9}, mus, sigmas);

  target += 1.15 * cauchy_lpdf(y | mu, sigma);
  target += 1.16 * cauchy_lpdf(y | mus, sigma);
  target += 1.17 * cauchy_lpdf(ys | mus, sigmas);
  target += 1.18 * cauchy_cdf(ys | mus, sigmas);
  target += 1.19 * cauchy_lcdf(y | mu, sigma);
  target += 1.20 * cauchy_lcdf(y | mus, sigma);
  target += 1.21 * cauchy_lcdf(ys | mus, sigmas);
  target += 1.22 * cauchy_lccdf(y | mu, sigma);
  target += 1.23 * cauchy_lccdf(y | mus, sigma);
  target += 1.24 * cauchy_lccdf(ys | mus, sigmas);

  target += 1.25 * double_exponential_lpdf(y | mu, sigma);
  target += 1.26 * double_exponential_lpdf(y | mus, sigma);
  target += 1.27 * double_exponential_lpdf(ys | mus, sigmas);
  target += 1.28 * double_exponential_cdf(ys | mus, sigmas);
  target += 1.29 * double_exponential_lcdf(y | mu, sigma);
  target += 1.30 * double_exponential_lcdf(y | mus, sigma);
  target += 1.31 * double_exponential_lcdf(ys | mus, sigmas);
  target += 1.32 * double_exponential_lccdf(y | mu, sigma);
  target += 1.33 * double_exponential_lccdf(y | mus, sigma);
  target += 1.34 * double_exponential_lccdf(ys | mus, sigmas);

  target += 1.35 * logistic_lpdf(y | mu, sigma);
  target += 1.36 * logistic_lpdf(y | mus, sigma);
  target += 1.37 * logistic_lpdf(ys | mus, sigmas);
  target += 1.38 * logistic_cdf(ys | mus, sigmas);
  target += 1.39 * logistic_lcdf(y | mu, sigma);
  target += 1.40 * logistic_lcdf(y | mus, sigma);
  target += 1.41 * logistic_lcdf(ys | mus, sigmas);
  target += 1.42 * logistic_lccdf(y | mu, sigma);
  target += 1.43 * logistic_lccdf(y | mus, sigma);
  target += 1.44 * logistic_lccdf(ys | mus, sigmas);

  target += 1.45 * gumbel_lpdf(y | mu, sigma);
  target += 1.46 * gumbel_lpdf(y | mus, sigma);
  target += 1.47 * gumbel_lpdf(ys | mus, sigmas);
  target += 1.48 * gumbel_cdf(ys | mus, sigmas);
  target += 1.49 * gumbel_lcdf(y | mu, sigma);
  target += 1.50 * gumbel_lcdf(y | mus, sigma);
  target += 1.51 * gumbel_lcdf(ys | mus, sigmas);
  target += 1.52 * gumbel_lccdf(y | mu, sigma);
  target += 1.53 * gumbel_lccdf(y | mus, sigma);
  target += 1.54 * gumbel_lccdf(ys | mus, sigmas);

  target += 1.55 * skew_normal_lpdf(y | mu, sigma, tau);
  target += 1.56 * skew_normal_lpdf(ys | mus, sigmas, -taus);
  target += 1.57 * skew_normal_cdf(ys | mus, sigmas, -taus);
  target += 1.58 * skew_normal_lcdf(y | mu, sigma, tau);
  target += 1.59 * skew_normal_lcdf(ys | mus, sigmas, -taus);
  target += 1.60 * skew_normal_lccdf(y | mu, sigma, tau);
  target += 1.61 * skew_normal_lccdf(ys | mus, sigmas, -taus);

  target += 1.62 * von_mises_lpdf(y | mu, sigma);
  target += 1.63 * von_mises_lpdf(y | mus, sigma);
  target += 1.64 * von_mises_lpdf(ys | mus, sigmas);
  target += 1.65 * von_mises_cdf(3 * taus - 1 | mus, sigmas);
  target += 1.66 * von_mises_lcdf(tau | mu, sigma);
  target += 1.67 * von_mises_lcdf(3 * taus - 1 | mus, sigmas);
  target += 1.68 * von_mises_lccdf(tau | mu, sigma);
  target += 1.69 * von_mises_lccdf(3 * taus - 1 | mus, sigmas);

  target += 1.70 * exp_mod_normal_lpdf(y | mu, sigma, tau);
  target += 1.71 * exp_mod_normal_lpdf(ys | mus, sigmas, taus);
  target += 1.72 * exp_mod_normal_cdf(ys | mus, sigmas, taus);
  target += 1.73 * exp_mod_normal_lcdf(y | mu, sigma, tau);
  target += 1.74 * exp_mod_normal_lcdf(ys | mus, sigmas, taus);
  target += 1.75 * exp_mod_normal_lccdf(y | mu, sigma, tau);
  target += 1.76 * exp_mod_normal_lccdf(ys | mus, sigmas, taus);

  target += 1.77 * skew_double_exponential_lpdf(y | mu, sigma, tau);
  target += 1.78 * skew_double_exponential_lpdf(ys | mus, sigmas, taus);
  target += 1.79 * skew_double_exponential_cdf(ys | mus, sigmas, taus);
  target += 1.80 * skew_double_exponential_lcdf(y | mu, sigma, tau);
  target += 1.81 * skew_double_exponential_lcdf(ys | mus, sigmas, taus);
  target += 1.82 * skew_double_exponential_lccdf(y | mu, sigma, tau);
  target += 1.83 * skew_double_exponential_lccdf(ys | mus, sigmas, taus);
}
