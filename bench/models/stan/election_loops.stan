// The model of election.hpp, with loops.
#include election_declarations.stan
transformed parameters {
  vector[N] logits;
  for (n in 1:N) {
    logits[n] = beta[1] + beta[2] * black[n] + beta[3] * female[n] + beta[4] * v_prev_full[n]
                + beta[5] * black[n] * female[n] + a[age[n]] + b[edu[n]] + c[age_edu[n]]
                + d[state[n]] + e[region_full[n]];
  }
}
model {
  beta ~ normal(0, 100);
  a ~ normal(0, sigma_a);
  b ~ normal(0, sigma_b);
  c ~ normal(0, sigma_c);
  d ~ normal(0, sigma_d);
  e ~ normal(0, sigma_e);
  for (n in 1:N) y[n] ~ bernoulli_logit(logits[n]);
}
