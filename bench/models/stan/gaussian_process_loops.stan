// The model of gaussian_process.hpp, with loops.
#include gaussian_process_declarations.stan
model {
  scales ~ lognormal(0, 1);
  matrix[N, N] covariance;
  for (i in 1:N) {
    covariance[i, i] = square(scales[1]) + square(scales[3]);
    for (j in (i + 1):N) {
      covariance[i, j] = square(scales[1]) * exp(-0.5 * square((x[i] - x[j]) / scales[2]));
      covariance[j, i] = covariance[i, j];
    }
  }
  y ~ multi_normal(rep_vector(0, N), covariance);
}
