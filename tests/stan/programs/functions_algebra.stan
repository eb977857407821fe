// Products, linear systems, powers and decompositions, of parameters and of data.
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
  real weigh_matrix(matrix m) {
    real total = 0;
    for (i in 1:rows(m)) {
      for (j in 1:cols(m)) {
        total += m[i, j] / (i + 0.37 * j);
      }
    }
    return total;
  }
  real weighed_calls(vector x, vector y, matrix a, matrix b) {
    matrix[3, 3] regular = add_diag(a, 4);
    matrix[3, 3] definite = add_diag(tcrossprod(a), 1);
    matrix[3, 3] factor = cholesky_decompose(definite);
    real total = 0;
    total += 1.00 * dot_product(x, y');
    total += 1.03 * dot_product({x[1], x[2]}, {y[1], y[3]});
    total += 1.06 * dot_self(x);
    total += 1.09 * weigh(rows_dot_product(a, regular'));
    total += 1.12 * weigh(rows_dot_product(x, y));
    total += 1.15 * weigh(rows_dot_self(b));
    total += 1.18 * weigh(rows_dot_self(x'));
    total += 1.21 * weigh_row(columns_dot_product(a, regular'));
    total += 1.24 * weigh_row(columns_dot_product(x, y));
    total += 1.27 * weigh_row(columns_dot_self(b));
    total += 1.30 * weigh_row(columns_dot_self(x'));
    total += 1.33 * weigh_matrix(tcrossprod(b));
    total += 1.36 * weigh_matrix(crossprod(b));
    total += 1.39 * weigh_matrix(multiply_lower_tri_self_transpose(b));
    total += 1.42 * weigh_matrix(quad_form(a, b));
    total += 1.45 * quad_form(a, x);
    total += 1.48 * weigh_matrix(quad_form_sym(definite, b));
    total += 1.51 * quad_form_sym(definite, x);
    total += 1.54 * weigh_matrix(diag_pre_multiply(x, b));
    total += 1.57 * weigh_matrix(diag_post_multiply(b', y'));
    total += 1.60 * weigh_matrix(quad_form_diag(a, x));
    total += 1.63 * weigh_matrix(add_diag(a, x));
    total += 1.66 * weigh_matrix(add_diag(b, y[1]));
    total += 1.69 * weigh(regular \ x);
    total += 1.72 * weigh_matrix(regular \ b);
    total += 1.75 * weigh_row(x' / regular);
    total += 1.78 * weigh_matrix(b' / regular);
    total += 1.81 * weigh(mdivide_left(regular, y));
    total += 1.84 * weigh_row(mdivide_right(y', regular));
    total += 1.87 * weigh(mdivide_left_tri_low(factor, x));
    total += 1.90 * weigh_matrix(mdivide_left_tri_low(factor, b));
    total += 1.93 * weigh_row(mdivide_right_tri_low(x', factor));
    total += 1.96 * weigh_matrix(mdivide_right_tri_low(b', factor));
    total += 1.99 * weigh(mdivide_left_spd(definite, x));
    total += 2.02 * weigh_matrix(mdivide_left_spd(definite, b));
    total += 2.05 * weigh_row(mdivide_right_spd(x', definite));
    total += 2.08 * weigh_matrix(mdivide_right_spd(b', definite));
    total += 2.11 * weigh_matrix(factor);
    total += 2.14 * weigh_matrix(inverse(regular));
    total += 2.17 * weigh_matrix(inverse_spd(definite));
    total += 2.20 * log_determinant(a);
    total += 2.23 * weigh_matrix(matrix_exp(a));
    total += 2.26 * weigh_matrix(matrix_exp(a / 10));
    total += 2.29 * weigh_matrix(matrix_exp(40 * (a - a')));
    total += 2.32 * weigh_matrix(matrix_exp(a[1:1, 1:1]));
    total += 2.35 * weigh(eigenvalues_sym(a + a'));
    total += 2.38 * weigh_matrix(square(eigenvectors_sym(a + a')));
    return total;
  }
}
transformed data {
  vector[3] known_x = [0.4, -1.3, 0.9]';
  vector[3] known_y = [-0.6, 0.2, 1.7]';
  matrix[3, 3] known_a = [[0.3, -1.2, 0.5], [0.8, 0.1, -0.7], [-0.4, 0.9, 1.1]];
  matrix[3, 2] known_b = [[0.6, -0.2], [1.4, 0.3], [-0.9, 0.7]];
}
parameters {
  vector[3] x;
  vector[3] y;
  matrix[3, 3] a;
  matrix[3, 2] b;
}
model {
  target += weighed_calls(x, y, a, b);
  target += 0.7 * weighed_calls(known_x, known_y, known_a, known_b);
}
