// Constants, rounding, powers and trigonometry, of parameters and of data.
functions {
  real weigh(vector v) {
    real total = 0;
    for (i in 1:rows(v)) {
      total += v[i] / (i + 0.5);
    }
    return total;
  }
  real weigh_row(row_vector v) {
    real total = 0;
    for (i in 1:cols(v)) {
      total += v[i] / (i + 0.7);
    }
    return total;
  }
  real weigh_array(array[] real v) {
    real total = 0;
    for (i in 1:size(v)) {
      total += v[i] / (i + 0.3);
    }
    return total;
  }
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
    vector[3] positive = exp(x);
    vector[3] inside = tanh(y);
    real total = 0;
    total += 1.00 * pi();
    total += 1.03 * e();
    total += 1.06 * sqrt2();
    total += 1.09 * log2();
    total += 1.12 * log10();
    total += 1.15 * 1e15 * machine_precision();
    total += 1.18 * is_nan(not_a_number());
    total += 1.21 * is_inf(positive_infinity());
    total += 1.24 * exp(negative_infinity());
    total += 1.27 * weigh(abs(x));
    total += 1.30 * abs(-7) %/% 2;
    total += 1.33 * weigh(fdim(x, y));
    total += 1.36 * weigh(fmin(x, y));
    total += 1.39 * weigh(fmax(x, 0.1));
    total += 1.42 * weigh(fmod(5 * x, positive));
    total += 1.45 * weigh(floor(3 * x));
    total += 1.48 * weigh(ceil(3 * x));
    total += 1.51 * weigh(round(3 * x));
    total += 1.54 * weigh(trunc(3 * x));
    total += 1.57 * weigh(sqrt(positive));
    total += 1.60 * weigh(cbrt(x));
    total += 1.63 * weigh(square(x));
    total += 1.66 * weigh(inv(positive));
    total += 1.69 * weigh(inv_sqrt(positive));
    total += 1.72 * weigh(inv_square(positive));
    total += 1.75 * weigh(hypot(x, y));
    total += 1.78 * weigh_matrix(exp(b));
    total += 1.81 * weigh(exp2(x));
    total += 1.84 * weigh(expm1(x));
    total += 1.87 * weigh(log(positive + 1));
    total += 1.90 * weigh(log2(positive));
    total += 1.93 * weigh(log10(positive));
    total += 1.96 * weigh(log1p(inside));
    total += 1.99 * weigh(log1m(inside));
    total += 2.02 * weigh(fma(x, y, positive));
    total += 2.05 * fma(x[1], 2, y[2]);
    total += 2.08 * ldexp(x[1], 3);
    total += 2.11 * weigh(ldexp(x, {1, -2, 0}));
    total += 2.14 * weigh(cos(x));
    total += 2.17 * weigh_row(sin(x'));
    total += 2.20 * weigh(tan(inside));
    total += 2.23 * weigh(acos(inside));
    total += 2.26 * weigh(asin(inside));
    total += 2.29 * weigh(atan(x));
    total += 2.32 * weigh(atan2(x, y));
    total += 2.35 * weigh_array(cosh({x[1], y[2]}));
    total += 2.38 * weigh(sinh(x));
    total += 2.41 * weigh(tanh(x));
    total += 2.44 * weigh(acosh(1 + positive));
    total += 2.47 * weigh(asinh(x));
    total += 2.50 * weigh(atanh(inside / 2));
    total += 2.53 * step(x[1]);
    total += 2.56 * step(x[2]);
    total += 2.59 * step(0);
    total += 2.62 * is_inf(x[1]);
    total += 2.65 * is_nan(x[1]);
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
}
