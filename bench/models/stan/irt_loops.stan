// The model of irt.hpp, with loops.
#include irt_declarations.stan
model {
  [sigma_theta, sigma_a, sigma_b] ~ cauchy(0, 2);
  mu_b ~ normal(0, 5);
  theta ~ normal(0, sigma_theta);
  a ~ lognormal(0, sigma_a);
  b ~ normal(mu_b, sigma_b);
  for (i in 1:I) {
    for (j in 1:J) y[i, j] ~ bernoulli_logit(a[i] * (theta[j] - b[i]));
  }
}
