// The families on a half line or an interval. Stan only approximates the derivative of an
// incomplete gamma or beta function in a shape, so there the shapes are data.
parameters {
  real<lower=0> y;
  real<lower=0> a;
  real<lower=0> b;
  real<lower=0, upper=1> p;
  real<lower=0, upper=1> q;
  vector<lower=0>[3] ys;
  row_vector<lower=0>[3] shapes;
  array[3] real<lower=0> scales;
  vector<lower=0, upper=1>[3] ps;
  vector<lower=0, upper=1>[3] qs;
}
model {
  target += 1.01 * lognormal_lpdf(y | a, b);
  target += 1.02 * lognormal_lpdf(ys | shapes, scales);
  target += 1.03 * lognormal_cdf(ys | shapes, scales);
  target += 1.04 * lognormal_lcdf(y | a, b);
  target += 1.05 * lognormal_lcdf(ys | shapes, scales);
  target += 1.06 * lognormal_lccdf(y | a, b);
  target += 1.07 * lognormal_lccdf(ys | shapes, scales);

  target += 1.08 * exponential_lpdf(y | a);
  target += 1.09 * exponential_lpdf(ys | shapes);
  target += 1.10 * exponential_cdf(ys | shapes);
  target += 1.11 * exponential_lcdf(y | a);
  target += 1.12 * exponential_lcdf(ys | shapes);
  target += 1.13 * exponential_lccdf(y | a);
  target += 1.14 * exponential_lccdf(ys | shapes);

  target += 1.15 * gamma_lpdf(y | a, b);
  target += 1.16 * gamma_lpdf(ys | shapes, scales);
  target += 1.17 * gamma_lpdf(y + 1 | 1, ps);
  target += 1.18 * gamma_cdf(ys | {1, 4, 9}, scales);
  target += 1.19 * gamma_lcdf(y | 2.5, b);
  target += 1.20 * gamma_lcdf(ys | {1, 4, 9}, scales);
  target += 1.21 * gamma_lccdf(y | 2.5, b);
  target += 1.22 * gamma_lccdf(ys | {1, 4, 9}, scales);

  target += 1.23 * inv_gamma_lpdf(y | a, b);
  target += 1.24 * inv_gamma_lpdf(ys | shapes, scales);
  target += 1.25 * inv_gamma_lpdf(ys + 1 | a, p);
  target += 1.26 * inv_gamma_cdf(ys | {1, 4, 9}, scales);
  target += 1.27 * inv_gamma_lcdf(y | 2.5, b);
  target += 1.28 * inv_gamma_lcdf(ys | {1, 4, 9}, scales);
  target += 1.29 * inv_gamma_lccdf(y | 2.5, b);
  target += 1.30 * inv_gamma_lccdf(ys | {1, 4, 9}, scales);

  target += 1.31 * chi_square_lpdf(y | a);
  target += 1.32 * chi_square_lpdf(ys | shapes);
  target += 1.33 * chi_square_cdf(ys | {1, 4, 9});
  target += 1.34 * chi_square_lcdf(y | 2.5);
  target += 1.35 * chi_square_lcdf(ys | {1, 4, 9});
  target += 1.36 * chi_square_lccdf(y | 2.5);
  target += 1.37 * chi_square_lccdf(ys | {1, 4, 9});

  target += 1.38 * inv_chi_square_lpdf(y | a);
  target += 1.39 * inv_chi_square_lpdf(ys | shapes);
  target += 1.40 * inv_chi_square_cdf(ys | {1, 4, 9});
  target += 1.41 * inv_chi_square_lcdf(y | 2.5);
  target += 1.42 * inv_chi_square_lcdf(ys | {1, 4, 9});
  target += 1.43 * inv_chi_square_lccdf(y | 2.5);
  target += 1.44 * inv_chi_square_lccdf(ys | {1, 4, 9});

  target += 1.45 * scaled_inv_chi_square_lpdf(y | a, b);
  target += 1.46 * scaled_inv_chi_square_lpdf(ys | shapes, scales);
  target += 1.47 * scaled_inv_chi_square_cdf(ys | {1, 4, 9}, scales);
  target += 1.48 * scaled_inv_chi_square_lcdf(y | 2.5, b);
  target += 1.49 * scaled_inv_chi_square_lcdf(ys | {1, 4, 9}, scales);
  target += 1.50 * scaled_inv_chi_square_lccdf(y | 2.5, b);
  target += 1.51 * scaled_inv_chi_square_lccdf(ys | {1, 4, 9}, scales);

  target += 1.52 * weibull_lpdf(y | a, b);
  target += 1.53 * weibull_lpdf(ys | shapes, scales);
  target += 1.54 * weibull_lpdf(ys + 1 | p, b);
  target += 1.55 * weibull_cdf(ys + 1 | p, b);
  target += 1.56 * weibull_lcdf(y | a, b);
  target += 1.57 * weibull_lcdf(ys | shapes, scales);
  target += 1.58 * weibull_lcdf(ys + 1 | p, b);
  target += 1.59 * weibull_lccdf(y | a, b);
  target += 1.60 * weibull_lccdf(ys | shapes, scales);
  target += 1.61 * weibull_lccdf(ys + 1 | p, b);

  target += 1.62 * frechet_lpdf(y | a, b);
  target += 1.63 * frechet_lpdf(ys | shapes, scales);
  target += 1.64 * frechet_cdf(ys | shapes, scales);
  target += 1.65 * frechet_lcdf(y | a, b);
  target += 1.66 * frechet_lcdf(ys | shapes, scales);
  target += 1.67 * frechet_lccdf(y | a, b);
  target += 1.68 * frechet_lccdf(ys | shapes, scales);

  target += 1.69 * rayleigh_lpdf(y | 1 + a);
  target += 1.70 * rayleigh_lpdf(ys | 1 + shapes);
  target += 1.71 * rayleigh_cdf(ys | 1 + shapes);
  target += 1.72 * rayleigh_lcdf(y | 1 + a);
  target += 1.73 * rayleigh_lcdf(ys | 1 + shapes);
  target += 1.74 * rayleigh_lccdf(y | 1 + a);
  target += 1.75 * rayleigh_lccdf(ys | 1 + shapes);

  target += 1.76 * loglogistic_lpdf(y | a, b);
  target += 1.77 * loglogistic_lpdf(ys | shapes, scales);
  target += 1.78 * loglogistic_cdf(ys | shapes, scales);

  target += 1.79 * pareto_lpdf(1 + y | p, a);
  target += 1.80 * pareto_lpdf(1 + ys | ps, shapes);
  target += 1.81 * pareto_cdf(1 + ys | ps, shapes);
  target += 1.82 * pareto_lcdf(1 + y | p, a);
  target += 1.83 * pareto_lcdf(1 + ys | ps, shapes);
  target += 1.84 * pareto_lccdf(1 + y | p, a);
  target += 1.85 * pareto_lccdf(1 + ys | ps, shapes);

  target += 1.86 * pareto_type_2_lpdf(1 + y | p, b, a);
  target += 1.87 * pareto_type_2_lpdf(1 + ys | ps, scales, shapes);
  target += 1.88 * pareto_type_2_cdf(1 + ys | ps, scales, shapes);
  target += 1.89 * pareto_type_2_lcdf(1 + y | p, b, a);
  target += 1.90 * pareto_type_2_lcdf(1 + ys | ps, scales, shapes);
  target += 1.91 * pareto_type_2_lccdf(1 + y | p, b, a);
  target += 1.92 * pareto_type_2_lccdf(1 + ys | ps, scales, shapes);

  target += 1.93 * uniform_lpdf(p | -a, 1 + b);
  target += 1.94 * uniform_lpdf(ps | -shapes, 1 + ys);
  target += 1.95 * uniform_cdf(ps | -shapes, 1 + ys);
  target += 1.96 * uniform_lcdf(p | -a, 1 + b);
  target += 1.97 * uniform_lcdf(ps | -shapes, 1 + ys);
  target += 1.98 * uniform_lccdf(p | -a, 1 + b);
  target += 1.99 * uniform_lccdf(ps | -shapes, 1 + ys);

  target += 2.00 * beta_lpdf(p | a, b);
  target += 2.01 * beta_lpdf(ps | shapes, scales);
  target += 2.02 * beta_cdf(ps | {1, 4, 9}, 3);
  target += 2.03 * beta_lcdf(p | 2.5, 0.75);
  target += 2.04 * beta_lcdf(ps | {1, 4, 9}, 3);
  target += 2.05 * beta_lccdf(p | 2.5, 0.75);
  target += 2.06 * beta_lccdf(ps | {1, 4, 9}, 3);

  target += 2.07 * beta_proportion_lpdf(p | q, b);
  target += 2.08 * beta_proportion_lpdf(ps | qs, scales);
  target += 2.09 * beta_proportion_lcdf(p | 0.3, 2.5);
  target += 2.10 * beta_proportion_lcdf(ps | [0.2, 0.5, 0.6], {1, 4, 9});
  target += 2.11 * beta_proportion_lccdf(p | 0.3, 2.5);
  target += 2.12 * beta_proportion_lccdf(ps | [0.2, 0.5, 0.6], {1, 4, 9});
}
