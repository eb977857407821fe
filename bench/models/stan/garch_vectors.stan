// The model of garch.hpp, with vectors.
#include garch_declarations.stan
model {
  vector[T] fresh = alpha0 + alpha1 * square(y - mu);
  vector[T] variances;
  variances[1] = square(sigma1);
  for (t in 2:T) variances[t] = fresh[t - 1] + beta1 * variances[t - 1];
  y ~ normal(mu, sqrt(variances));
}
