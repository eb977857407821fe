// Scalar functions that the oracle lacks, and the edges of their domains.
// The identities are checked for data, and then at each point near the same numbers.
functions {
  void expect(real found, real wanted) {
    if (!(abs(found - wanted) <= 1e-10 * (1 + abs(wanted)))) {
      reject("found ", found, " in place of ", wanted);
    }
  }
  void expect_identities(vector x, vector y) {
    real chance = inv_logit(y[1]);
    vector[3] shares = softmax(y);
    expect(int_step(x[1]) + 2 * int_step(x[2]) + 4 * int_step(0 * x[1]), 1);
    expect(is_nan(sqrt(x[2])) + 2 * is_inf(log(0 * x[1])), 3);
    expect(to_int(4 * x[3]) + 10 * to_int(2 * x[2]), -17);
    expect(choose(6 + (x[1] > 0), 3), 35);
    expect(modulus(6 + (x[1] > 0), 4), 3);
    expect(if_else(x[1] > 0, x[2], x[3]) + 2 * if_else(x[2] > 0, y[1], y[2]), x[2] + 2 * y[2]);
    expect(fabs(x[2]), -x[2]);
    expect(multiply_log(x[2], chance), x[2] * log(chance));
    expect(binomial_coefficient_log(5 + x[1], 2), log((5 + x[1]) * (4 + x[1]) / 2));
    expect(log_mix(shares, x), log(dot_product(shares, exp(x))));
    expect(log_mix(shares, {x, y}), log(dot_product(shares, exp(x)) * dot_product(shares, exp(y))));
    expect(inc_beta(2, 3, chance), 6 * chance^2 - 8 * chance^3 + 3 * chance^4);
    expect(rising_factorial(x[1], 70), rising_factorial(x[1], 60) * rising_factorial(x[1] + 60, 10));
    expect(std_normal_lcdf(std_normal_log_qf(-900 * x[1])), -900 * x[1]);
    expect(trigamma(x[1]) + trigamma(x[1] + 0.5), 4 * trigamma(2 * x[1]));
    expect(log_rising_factorial(x[1] + 2, -2), -log(x[1] * (x[1] + 1)));
    expect(log_falling_factorial(x[1], 2), log(x[1] * (1 - x[1])));
    expect(owens_t(x[2], 1), Phi(x[2]) * Phi(-x[2]) / 2);
    expect(owens_t(0, 30 * x[2]), atan(30 * x[2]) / (2 * pi()));
    for (w in {-0.9999, -0.8, -0.2, 1e-12, 1.0, 40.0}) {
      real root = w + 1e-6 * w * x[1];
      expect(lambert_w0(root * exp(root)) / root, 1);
    }
    for (w in {-1.001, -1.9, -2.4, -60.0}) {
      real root = w + 1e-6 * x[1];
      expect(lambert_wm1(root * exp(root)), root);
    }
    for (size_of_z in {0.001, 1.0, 30.0, 2000.0}) {
      real z = size_of_z * x[3];
      expect(log_modified_bessel_first_kind(0.5, z), z + log1m_exp(-2 * z) - log(2 * pi() * z) / 2);
    }
  }
}
transformed data {
  vector[3] x = [0.4, -1.3, 0.9]';
  vector[3] y = [-0.6, 0.2, 1.7]';
  expect_identities(x, y);
  expect(sum(to_int({2.5, -7.99})), -5);
  expect(choose(33, 16) - 1166803110, 0);
  expect(log10(1000) == 3 && tgamma(5) == 24 && inv(49) == 1.0 / 49, 1);
  expect(falling_factorial(3.0, 7), 0);
  expect(lambert_w0(-exp(-1)), -1);
  expect(inv_inc_beta(2, 1, 0.09), 0.3);
  expect(inv_inc_beta(1, 3, 0.992), 0.8);
  expect(hypergeometric_2F1(1, 1, 2, 0.6), -log1m(0.6) / 0.6);
  expect(hypergeometric_2F1(1, 1, 2, -5), log(6) / 5);
  expect(hypergeometric_2F1(0.5, 0.5, 1.5, 1), pi() / 2);
  expect(hypergeometric_3F2({1.0, 1.0, 3.5}, {2.0, 3.5}, 0.4), -log1m(0.4) / 0.4);
  expect(hypergeometric_pFq(zeros_vector(0), [0.5]', -4), cos(4));
}
parameters {
  real<lower=0.9, upper=1.1> stretch;
}
model {
  stretch ~ normal(1, 0.1);
  expect_identities(stretch * x, stretch * y);
}
