// What the operators are called as functions.
functions {
  real weigh(vector v) {
    real total = 0;
    for (i in 1:rows(v)) {
      total += v[i] / (i + 0.5);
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
  real weighed_calls(vector x, vector y, matrix a) {
    real total = 0;
    total += 1.00 * weigh(add(x, y));
    total += 1.03 * weigh(plus(x));
    total += 1.06 * weigh_matrix(subtract(a, x[1]));
    total += 1.09 * weigh(minus(y));
    total += 1.12 * weigh(multiply(a, x));
    total += 1.15 * weigh(divide(x, exp(y[1])));
    total += 1.18 * divide(7, 2);
    total += 1.21 * weigh(elt_multiply(x, y));
    total += 1.24 * weigh(elt_divide(x, exp(y)));
    total += 1.27 * logical_eq(x[1], x[1]);
    total += 1.30 * logical_neq(x[1], y[1]);
    total += 1.33 * logical_lt(x[1], y[1]);
    total += 1.36 * logical_lte(x[2], y[2]);
    total += 1.39 * logical_gt(x[3], y[3]);
    total += 1.42 * logical_gte(x[1], y[2]);
    total += 1.45 * logical_negation(x[1] > 0);
    total += 1.48 * logical_and(x[1] > 0, y[1] < 0);
    total += 1.51 * logical_or(x[2] > 0, y[2] < 0);
    return total;
  }
}
transformed data {
  vector[3] known_x = [0.4, -1.3, 0.9]';
  vector[3] known_y = [-0.6, 0.2, 1.7]';
  matrix[3, 3] known_a = [[0.3, -1.2, 0.5], [0.8, 0.1, -0.7], [-0.4, 0.9, 1.1]];
}
parameters {
  vector[3] x;
  vector[3] y;
  matrix[3, 3] a;
}
model {
  target += weighed_calls(x, y, a);
  target += 0.7 * weighed_calls(known_x, known_y, known_a);
}
