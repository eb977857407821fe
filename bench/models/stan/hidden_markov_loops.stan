// The model of hidden_markov.hpp, with loops.
#include hidden_markov_declarations.stan
model {
  mu ~ normal(0, 10);
  array[N, K] real forward;
  array[K] real arriving;
  for (k in 1:K) forward[1, k] = normal_lpdf(y[1] | mu[k], 1);
  for (t in 2:N) {
    for (k in 1:K) {
      for (j in 1:K) arriving[j] = forward[t - 1, j] + log(transition[j, k]);
      forward[t, k] = log_sum_exp(arriving) + normal_lpdf(y[t] | mu[k], 1);
    }
  }
  target += log_sum_exp(forward[N]);
}
