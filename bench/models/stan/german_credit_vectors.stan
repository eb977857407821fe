// The model of german_credit.hpp, with vectors.
#include german_credit_declarations.stan
model {
  global_scale ~ gamma(0.5, 0.5);
  local_scale ~ gamma(0.5, 0.5);
  weight ~ std_normal();
  vector[K + 1] beta = global_scale * local_scale .* weight;
  y ~ bernoulli_logit_glm(features, 0, beta);
}
