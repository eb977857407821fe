// The model of election.hpp, with vectors.
#include election_declarations.stan
model {
  beta ~ normal(0, 100);
  a ~ normal(0, sigma_a);
  b ~ normal(0, sigma_b);
  c ~ normal(0, sigma_c);
  d ~ normal(0, sigma_d);
  e ~ normal(0, sigma_e);
  matrix[N, 5] x = [ones_row_vector(N), black', female', v_prev_full', (black .* female)']';
  y ~ bernoulli_logit(x * beta + a[age] + b[edu] + c[age_edu] + d[state] + e[region_full]);
}
