// Loops that run by rows, and ones that look so but carry values from round to round.
functions {
  real inflated_lpmf(int y, real rate, real zero) {
    if (y == 0) return log_mix(zero, 0, -rate);
    return log1m(zero) + poisson_lpmf(y | rate);
  }
}
transformed data {
  int N = 30;
  array[N] int group;
  array[N] int y;
  matrix[N, 6] x;
  for (n in 1:N) {
    group[n] = 1 + (n * n) % 5;
    y[n] = (7 * n) % 4;
    for (k in 1:6) x[n, k] = sin(n * k);
  }
}
parameters {
  vector[5] effect;
  vector[6] beta;
  real<lower=0, upper=1> zero;
}
model {
  vector[N] mu = x * beta;
  vector[5] totals = rep_vector(0, 5);
  real last;
  real running = 0;
  for (n in 1:N) {
    mu[n] += effect[group[n]];
    last = exp(mu[n]);
    target += inflated_lpmf(y[n] | last, zero);
    totals[group[n]] += x[n] * beta;
    running = running + mu[n] - x[n, 1] * zero;
  }
  target += -dot_self(totals) / 10 + last + running;

  for (n in 1:N) {
    vector[3] parts = effect[1:3];
    if (y[n] == 1) continue;
    for (k in 1:3) parts[k] += normal_lpdf(x[n, k] | beta[k], 1);
    target += n > 10 && y[n] > 1 ? log_sum_exp(parts) : sum(parts) / 10;
  }

  matrix[N, N] near = rep_matrix(0, N, N);
  for (i in 1:N) {
    near[i, i] = zero;
    for (j in (i + 1):N) {
      near[i, j] = exp(-square(mu[i] - mu[j])) / j;
      near[j, i] = near[i, j];
    }
  }
  target += quad_form(near, x[:, 2]);

  vector[N] level;
  level[1] = beta[1];
  for (t in 2:N) level[t] = zero * level[t - 1] + x[t, 3];
  for (t in 1:(N - 1)) mu[t] = mu[t + 1] * 0.5;
  for (t in 2:N) mu[t] -= mu[t - 1] * 0.25;
  target += -dot_self(level) - dot_self(mu) / 10;
}
