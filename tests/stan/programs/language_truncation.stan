// Truncations, of Stan's distributions and of the program's own.
functions {
  real decay_lpdf(real y, real rate) { return log(rate) - rate * y; }
  real decay_lcdf(real y, real rate) { return log1m_exp(-rate * y); }
  real decay_lccdf(real y, real rate) { return -rate * y; }
  real decay_lpdf(real y, vector rates) { return sum(log(rates) - rates * y); }
  real decay_lcdf(real y, vector rates) { return sum(log1m_exp(-rates * y)); }
  real decay_lccdf(real y, vector rates) { return -sum(rates) * y; }
  real loglogistic_lccdf(real y, vector scales, real shape) {
    return -sum(log1p((y ./ scales) .^ shape));
  }
  real loglogistic_lcdf(real y, vector scales, real shape) {
    return -sum(log1p((scales ./ y) .^ shape));
  }
  real twice_lpdf(vector y, real mu) { return 2 * logistic_lupdf(y | mu, 1); }
  real coin_lpmf(int y, real logit_p) { return bernoulli_logit_lupmf(y | logit_p); }
}
transformed data {
  vector[10] y = linspaced_vector(10, 0.6, 2.4);
  array[3] int counts = {1, 4, 2};
}
parameters {
  real mu;
  real<lower=0> scale;
  vector[10] shifts;
  real<lower=0, upper=0.5> start;
}
model {
  y[1] ~ logistic(mu, scale) T[0, ];
  y[2] ~ logistic(mu, scale) T[, 3];
  y ~ cauchy(mu, scale) T[start, 3];
  y ~ logistic(shifts, scale) T[0.5, ];
  y[3] ~ logistic(shifts, 2) T[0.5, 4];
  for (n in 1:10) y[n] ~ logistic(shifts[n], scale) T[start, y[n] + 1];
  counts[1] ~ poisson(scale) T[1, ];
  counts ~ poisson(scale) T[1, 5];
  counts[2] ~ poisson(scale) T[, 4];
  y[4] ~ decay(scale) T[start, 4];
  y[5] ~ decay(scale) T[start, ];
  y[6] ~ decay(exp(shifts)) T[start, 4];
  y[7] ~ decay(exp(shifts)) T[start, ];
  y ~ loglogistic(exp(shifts), 2) T[start, ];
  y ~ twice(mu);
  1 ~ coin(mu);
  {mu, start} ~ normal(0, 1);
  mu + start ~ normal(0, 2);
}
