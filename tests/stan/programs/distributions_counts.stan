// The families of whole numbers. Tails whose derivatives Stan only approximates are in
// closed_forms/distributions_tails.stan.
transformed data {
  array[3] int flags = {0, 1, 0};
  array[3] int counts = {0, 4, 2};
  array[3] int trials = {3, 6, 9};
}
parameters {
  real x;
  real<lower=0> a;
  real<lower=0> b;
  real<lower=0> r;
  real<lower=0, upper=1> p;
  vector[3] xs;
  row_vector<lower=0>[3] shapes;
  array[3] real<lower=0> rates;
  vector<lower=0>[3] sizes;
  vector<lower=0, upper=1>[3] ps;
}
model {
  target += 1.01 * bernoulli_lpmf(1 | p);
  target += 1.02 * bernoulli_lpmf(flags | p);
  target += 1.03 * bernoulli_lpmf(flags | ps);
  target += 1.04 * bernoulli_cdf(0 | ps);
  target += 1.05 * bernoulli_lcdf(0 | p);
  target += 1.06 * bernoulli_lcdf(0 | ps);
  target += 1.07 * bernoulli_lccdf(0 | p);
  target += 1.08 * bernoulli_lccdf(0 | ps);

  target += 1.09 * bernoulli_logit_lpmf(1 | x);
  target += 1.10 * bernoulli_logit_lpmf(0 | xs);
  target += 1.11 * bernoulli_logit_lpmf(flags | xs);

  target += 1.12 * binomial_lpmf(2 | 5, p);
  target += 1.13 * binomial_lpmf(2 | trials, p);
  target += 1.14 * binomial_lpmf(counts | trials, ps);
  target += 1.15 * binomial_cdf(counts | trials, ps);
  target += 1.16 * binomial_lcdf(2 | 5, p);
  target += 1.17 * binomial_lcdf(2 | trials, p);
  target += 1.18 * binomial_lcdf(counts | trials, ps);
  target += 1.19 * binomial_lccdf(2 | 5, p);
  target += 1.20 * binomial_lccdf(2 | trials, p);
  target += 1.21 * binomial_lccdf(counts | trials, ps);

  target += 1.22 * binomial_logit_lpmf(2 | 5, x);
  target += 1.23 * binomial_logit_lpmf(counts | trials, xs);

  target += 1.24 * beta_binomial_lpmf(2 | 5, a, b);
  target += 1.25 * beta_binomial_lpmf(counts | trials, shapes, rates);

  target += 1.26 * poisson_lpmf(2 | a);
  target += 1.27 * poisson_lpmf(counts | a);
  target += 1.28 * poisson_lpmf(counts | rates);
  target += 1.29 * poisson_cdf(counts | rates);
  target += 1.30 * poisson_lcdf(2 | a);
  target += 1.31 * poisson_lcdf(counts | a);
  target += 1.32 * poisson_lcdf(counts | rates);
  target += 1.33 * poisson_lccdf(2 | a);
  target += 1.34 * poisson_lccdf(counts | a);
  target += 1.35 * poisson_lccdf(counts | rates);

  target += 1.36 * poisson_log_lpmf(2 | x);
  target += 1.37 * poisson_log_lpmf(counts | xs);

  target += 1.38 * neg_binomial_lpmf(2 | a, b);
  target += 1.39 * neg_binomial_lpmf(counts | shapes, rates);
  target += 1.40 * neg_binomial_cdf(counts | {1, 4, 9}, rates);
  target += 1.41 * neg_binomial_lcdf(2 | 2.5, b);
  target += 1.42 * neg_binomial_lcdf(counts | {1, 4, 9}, rates);
  target += 1.43 * neg_binomial_lccdf(2 | 2.5, b);
  target += 1.44 * neg_binomial_lccdf(counts | {1, 4, 9}, rates);

  target += 1.45 * neg_binomial_2_lpmf(2 | a, b);
  target += 1.46 * neg_binomial_2_lpmf(counts | rates, shapes);
  target += 1.47 * neg_binomial_2_cdf(counts | rates, {1, 4, 9});
  target += 1.48 * neg_binomial_2_lcdf(2 | a, 2.5);
  target += 1.49 * neg_binomial_2_lcdf(counts | rates, {1, 4, 9});
  target += 1.50 * neg_binomial_2_lccdf(2 | a, 2.5);
  target += 1.51 * neg_binomial_2_lccdf(counts | rates, {1, 4, 9});

  target += 1.52 * neg_binomial_2_log_lpmf(2 | x, b);
  target += 1.53 * neg_binomial_2_log_lpmf(counts | xs, shapes);

  target += 1.54 * beta_neg_binomial_lpmf(2 | r, a, b);
  target += 1.55 * beta_neg_binomial_lpmf(counts | sizes, shapes, rates);

  target += 1.56 * yule_simon_lpmf(2 | a);
  target += 1.57 * yule_simon_lpmf(trials | shapes);
  target += 1.58 * yule_simon_cdf(trials | shapes);
  target += 1.59 * yule_simon_lcdf(2 | a);
  target += 1.60 * yule_simon_lcdf(trials | shapes);
  target += 1.61 * yule_simon_lccdf(2 | a);
  target += 1.62 * yule_simon_lccdf(trials | shapes);

  target += 1.63 * discrete_range_lpmf(2 | -1, 5);
  target += 1.64 * discrete_range_lpmf(counts | 0, trials);

  target += 1.65 * hypergeometric_lpmf(2 | 5, 4, 7);
}
