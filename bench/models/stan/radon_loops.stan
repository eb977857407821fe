// The model of radon.hpp, with loops.
#include radon_declarations.stan
transformed parameters {
  vector[J] alpha;
  for (j in 1:J) alpha[j] = mu_alpha + sigma_alpha * alpha_raw[j];
}
model {
  for (j in 1:J) alpha_raw[j] ~ normal(0, 1);
  for (k in 1:2) beta[k] ~ normal(0, 10);
  mu_alpha ~ normal(0, 10);
  sigma_alpha ~ normal(0, 1);
  sigma_y ~ normal(0, 1);
  for (n in 1:N) {
    real level = alpha[county_idx[n]] + beta[1] * log_uppm[n] + beta[2] * floor_measure[n];
    log_radon[n] ~ normal(level, sigma_y);
  }
}
