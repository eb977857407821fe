data {
  int N;
  int J;
  array[N] int<lower=1, upper=J> soil;
  vector[N] y;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] level;
}
model {
  mu ~ normal(0, 5);
  tau ~ lognormal(0, 0.3);
  level ~ normal(mu, tau);
  y ~ normal(level[soil], 1);
}
generated quantities {
  real next = normal_rng(mu, tau);
}
