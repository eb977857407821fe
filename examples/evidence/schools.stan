// Eight schools, with a half-Cauchy that the truncation normalises. ln Z = -31.311.
parameters {
  real mu;
  real<lower=0> tau;
  vector[8] theta;
}
model {
  mu ~ normal(0, 5);
  tau ~ cauchy(0, 5) T[0, ];
  theta ~ normal(mu, tau);
  [28, 8, -3, 7, -1, 1, 18, 12]' ~ normal(theta, [15, 10, 16, 11, 9, 11, 10, 18]');
}
