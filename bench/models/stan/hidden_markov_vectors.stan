// The model of hidden_markov.hpp, with vectors.
#include hidden_markov_declarations.stan
model {
  mu ~ normal(0, 10);
  matrix[K, N] emissions;
  matrix[K, K] moves;
  for (k in 1:K) {
    emissions[k] = -0.5 * square(y - mu[k])';
    moves[k] = transition[k]';
  }
  target += hmm_marginal(emissions, moves, uniform_simplex(K));
}
