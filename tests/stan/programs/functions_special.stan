// Links, logarithms of probabilities, and the gamma and Bessel functions.
functions {
  real weigh(vector v) {
    real total = 0;
    for (i in 1:rows(v)) {
      total += v[i] / (i + 0.5);
    }
    return total;
  }
  real weighed_calls(vector x, vector y) {
    vector[3] positive = exp(x);
    vector[3] chance = inv_logit(y);
    vector[3] shares = softmax(y);
    real total = 0;
    total += 1.00 * weigh(logit(chance / 2));
    total += 1.03 * weigh(inv_logit(x));
    total += 1.06 * weigh(inv_cloglog(x));
    total += 1.09 * weigh(erf(x));
    total += 1.12 * weigh(erfc(x));
    total += 1.15 * weigh(inv_erfc(chance));
    total += 1.18 * weigh(Phi(x));
    total += 1.21 * weigh(Phi_approx(x));
    total += 1.24 * weigh(inv_Phi(chance));
    total += 1.27 * weigh(std_normal_qf(chance));
    total += 1.30 * weigh(std_normal_log_qf(-positive));
    total += 1.33 * weigh(owens_t(x, 3 * y));
    total += 1.36 * weigh(owens_t(4 * x, 0.8));
    total += 1.39 * binary_log_loss(1, chance[1]);
    total += 1.42 * weigh(binary_log_loss({0, 1, 0}, chance));
    total += 1.45 * weigh(lmultiply(y, positive));
    total += 1.48 * weigh(log1p_exp(x));
    total += 1.51 * weigh(log1m_exp(-positive));
    total += 1.54 * weigh(log_sum_exp(x, y));
    total += 1.57 * weigh(log_diff_exp(y + positive, y));
    total += 1.60 * weigh(log_inv_logit(x));
    total += 1.63 * weigh(log1m_inv_logit(x));
    total += 1.66 * weigh(log_inv_logit_diff(y + positive, y));
    total += 1.69 * log_mix(chance[1], x[1], x[2]);
    total += 1.72 * weigh(tgamma(positive));
    total += 1.75 * weigh(tgamma(chance - 2));
    total += 1.78 * weigh(lgamma(positive));
    total += 1.81 * weigh(lgamma(chance - 3));
    total += 1.84 * weigh(lgamma(y + 5));
    total += 1.87 * weigh(digamma(positive));
    total += 1.90 * weigh(digamma(chance - 2));
    total += 1.93 * weigh(trigamma(positive));
    total += 1.96 * weigh(trigamma(chance - 1));
    total += 1.99 * weigh(lmgamma(3, positive + 1));
    total += 2.02 * weigh(lmgamma({1, 4, 2}, positive + 2));
    total += 2.05 * weigh(gamma_p(2.5, positive));
    total += 2.08 * weigh(gamma_q(1.5, positive));
    total += 2.11 * weigh(beta(positive, chance));
    total += 2.14 * weigh(lbeta(positive, chance));
    total += 2.17 * weigh(lchoose(positive + 3, chance));
    total += 2.20 * weigh(rising_factorial(positive, 3));
    total += 2.23 * weigh(falling_factorial(positive + 4, {0, 2, 3}));
    total += 2.26 * weigh(log_rising_factorial(positive, chance));
    total += 2.29 * weigh(log_falling_factorial(positive + 1, chance));
    total += 2.32 * weigh(modified_bessel_first_kind(0, x));
    total += 2.35 * weigh(modified_bessel_first_kind({1, -2, 3}, 2 * x));
    total += 2.38 * weigh(log_modified_bessel_first_kind(2.5, 20 * positive));
    total += 2.41 * weigh(log_modified_bessel_first_kind(0, positive));
    total += 2.44 * weigh(lambert_w0(positive - 0.36));
    total += 2.47 * weigh(lambert_wm1(-0.36 * chance));
    total += 2.50 * hypergeometric_1F0(x[1], chance[1] / 2);
    return total;
  }
}
transformed data {
  vector[3] known_x = [0.4, -1.3, 0.9]';
  vector[3] known_y = [-0.6, 0.2, 1.7]';
}
parameters {
  vector[3] x;
  vector[3] y;
}
model {
  target += weighed_calls(x, y);
  target += 0.7 * weighed_calls(known_x, known_y);
  target += 2.53 * choose(7, 3);
  target += 2.56 * choose(2, 3);
  target += 2.59 * weigh(bessel_first_kind(2, known_x));
  target += 2.62 * bessel_second_kind(1, 2.3);
  target += 2.65 * modified_bessel_second_kind(2, 1.4);
}
