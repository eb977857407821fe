// Cross-covariances, and hidden Markov models against the sum over all paths.
// The identities are checked for data, and then at each point near the same numbers.
functions {
  void expect(real found, real wanted) {
    if (!(abs(found - wanted) <= 1e-10 * (1 + abs(wanted)))) {
      reject("found ", found, " in place of ", wanted);
    }
  }
  void expect_matrix(matrix found, matrix wanted) {
    expect(rows(found), rows(wanted));
    expect(cols(found), cols(wanted));
    for (i in 1:rows(wanted)) {
      for (j in 1:cols(wanted)) {
        expect(found[i, j], wanted[i, j]);
      }
    }
  }
  matrix weights_of_states(matrix log_omega, matrix moves, vector start) {
    matrix[2, 3] weights = rep_matrix(0, 2, 3);
    for (i in 1:2) {
      for (j in 1:2) {
        for (k in 1:2) {
          real weight = start[i] * moves[i, j] * moves[j, k]
                        * exp(log_omega[i, 1] + log_omega[j, 2] + log_omega[k, 3]);
          weights[i, 1] += weight;
          weights[j, 2] += weight;
          weights[k, 3] += weight;
        }
      }
    }
    return weights;
  }
  void expect_identities(vector x, vector y, matrix b) {
    array[3] real times = to_array_1d(x);
    array[3] vector[2] points = {b[1]', b[2]', b[3]'};
    array[2] vector[2] others = {x[1:2], y[2:3]};
    real sigma = exp(y[1]);
    real scale = exp(y[2]);
    array[2] real scales = {scale, exp(y[3])};
    real r = sqrt(dot_self((points[3] - others[2]) ./ to_vector(scales)));
    real gap = x[3] - x[2];
    matrix[2, 2] moves = [softmax(x[1:2])', softmax(y[2:3])'];
    vector[2] start = softmax(y[1:2]);
    matrix[2, 3] by_state = weights_of_states(b', moves, start);
    expect(gp_exp_quad_cov(points, others, sigma, scales)[3, 2], sigma^2 * exp(-r^2 / 2));
    expect(cov_exp_quad(times, times[1:2], sigma, scale)[3, 2], sigma^2 * exp(-(gap / scale)^2 / 2));
    expect(gp_exponential_cov(points, others, sigma, scales)[3, 2], sigma^2 * exp(-r));
    expect(gp_matern32_cov(points, others, sigma, scales)[3, 2],
           sigma^2 * (1 + sqrt(3) * r) * exp(-sqrt(3) * r));
    expect(gp_matern52_cov(points, others, sigma, scales)[3, 2],
           sigma^2 * (1 + sqrt(5) * r + 5 * r^2 / 3) * exp(-sqrt(5) * r));
    expect(gp_periodic_cov(times, sigma, scale, 1.7)[2, 3],
           sigma^2 * exp(-2 * (sin(pi() * gap / 1.7) / scale)^2));
    expect_matrix(gp_dot_prod_cov(times, sigma), sigma^2 + x * x');
    expect_matrix(gp_dot_prod_cov(points, others, sigma),
                  sigma^2 + b * append_col(others[1], others[2]));

    expect(hmm_marginal(b', moves, start), log(sum(by_state[:, 1])));
    expect(hmm_marginal(b' - 1000, moves, start), log(sum(by_state[:, 1])) - 3000);
    expect_matrix(hmm_hidden_state_prob(b', moves, start), by_state / sum(by_state[:, 1]));
  }
}
transformed data {
  vector[3] x = [0.4, -1.3, 0.9]';
  vector[3] y = [-0.6, 0.2, 1.7]';
  matrix[3, 2] b = [[0.6, -0.2], [1.4, 0.3], [-0.9, 0.7]];
  expect_identities(x, y, b);
  // The states go round, and only the last output tells where they are.
  array[4] int path = hmm_latent_rng([[0, 0, 0, -900], [0, 0, 0, 0], [0, 0, 0, -900]],
                                     [[0, 1, 0], [0, 0, 1], [1, 0, 0]], uniform_simplex(3));
  expect_matrix([to_row_vector(path)], [[2, 3, 1, 2]]);
}
parameters {
  real<lower=0.9, upper=1.1> stretch;
}
model {
  stretch ~ normal(1, 0.1);
  expect_identities(stretch * x, stretch * y, stretch * b);
}
