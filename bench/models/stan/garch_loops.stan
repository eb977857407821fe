// The model of garch.hpp, with loops.
#include garch_declarations.stan
model {
  vector[T] sigma;
  sigma[1] = sigma1;
  for (t in 2:T) {
    sigma[t] = sqrt(alpha0 + alpha1 * square(y[t - 1] - mu) + beta1 * square(sigma[t - 1]));
  }
  for (t in 1:T) y[t] ~ normal(mu, sigma[t]);
}
