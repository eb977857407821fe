// The model of german_credit.hpp, with loops.
#include german_credit_declarations.stan
model {
  global_scale ~ gamma(0.5, 0.5);
  local_scale ~ gamma(0.5, 0.5);
  weight ~ std_normal();
  vector[K + 1] beta = global_scale * local_scale .* weight;
  for (n in 1:N) y[n] ~ bernoulli_logit(features[n] * beta);
}
