// The covariance functions of Gaussian processes, of parameters and of data.
functions {
  real weigh_matrix(matrix m) {
    real total = 0;
    for (i in 1:rows(m)) {
      for (j in 1:cols(m)) {
        total += m[i, j] / (i + 0.37 * j);
      }
    }
    return total;
  }
  real weighed_calls(vector x, vector y, matrix b) {
    array[3] real times = to_array_1d(x);
    array[3] vector[2] points = {b[1]', b[2]', b[3]'};
    real sigma = exp(y[1]);
    real scale = exp(y[2]);
    real total = 0;
    total += 1.00 * weigh_matrix(gp_exp_quad_cov(times, sigma, scale));
    total += 1.03 * weigh_matrix(gp_exp_quad_cov(points, sigma, scale));
    total += 1.06 * weigh_matrix(gp_exponential_cov(times, sigma, scale));
    total += 1.09 * weigh_matrix(gp_exponential_cov(points, sigma, scale));
    total += 1.12 * weigh_matrix(gp_matern32_cov(times, sigma, scale));
    total += 1.15 * weigh_matrix(gp_matern32_cov(points, sigma, scale));
    total += 1.18 * weigh_matrix(gp_matern52_cov(times, sigma, scale));
    total += 1.21 * weigh_matrix(gp_matern52_cov(points, sigma, scale));
    return total;
  }
}
transformed data {
  vector[3] known_x = [0.4, -1.3, 0.9]';
  vector[3] known_y = [-0.6, 0.2, 1.7]';
  matrix[3, 2] known_b = [[0.6, -0.2], [1.4, 0.3], [-0.9, 0.7]];
}
parameters {
  vector[3] x;
  vector[3] y;
  matrix[3, 2] b;
}
model {
  target += weighed_calls(x, y, b);
  target += 0.7 * weighed_calls(known_x, known_y, known_b);
  target += 1.24 * weigh_matrix(gp_matern32_cov({0.1, 0.5, 0.5, 2.0}, exp(y[1]), exp(y[2])));
}
