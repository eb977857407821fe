// The model of gaussian_process.hpp, with vectors.
#include gaussian_process_declarations.stan
model {
  scales ~ lognormal(0, 1);
  matrix[N, N] signal = gp_exp_quad_cov(x, scales[1], scales[2]);
  y ~ multi_normal(rep_vector(0, N), add_diag(signal, square(scales[3])));
}
