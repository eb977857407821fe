// Making, converting, slicing and joining containers, of parameters and of data.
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
  real weighed_calls(vector x, vector y, matrix a, matrix b) {
    real total = 0;
    total += 1.00 * weigh_array(rep_array(x[1], 3));
    total += 1.03 * weigh(rep_array(x, 2)[2]);
    total += 1.06 * weigh(rep_array(y, 2, 3)[2, 3]);
    total += 1.09 * rep_array(x[2], 2, 1, 3)[2, 1, 3];
    total += 1.12 * weigh(rep_vector(x[1], 4));
    total += 1.15 * weigh_row(rep_row_vector(y[1], 2));
    total += 1.18 * weigh_matrix(rep_matrix(x[3], 2, 3));
    total += 1.21 * weigh_matrix(rep_matrix(x, 2));
    total += 1.24 * weigh_matrix(rep_matrix(y', 2));
    total += 1.27 * weigh_matrix(diag_matrix(x));
    total += 1.30 * rows(b);
    total += 1.33 * cols(b);
    total += 1.36 * rows(x');
    total += 1.39 * cols(x');
    total += 1.42 * size(b);
    total += 1.45 * size({x, y});
    total += 1.48 * num_elements({x, y});
    total += 1.51 * weigh_array(dims({b, b}));
    total += 1.54 * weigh_array(dims(x));
    total += 1.57 * weigh_array(dims({x', y'}));
    total += 1.60 * weigh(to_vector(b));
    total += 1.63 * weigh(to_vector({x[1], y[1]}));
    total += 1.66 * weigh_row(to_row_vector(b));
    total += 1.69 * weigh_array(to_array_1d(b));
    total += 1.72 * weigh_matrix(to_matrix(x));
    total += 1.75 * weigh_matrix(to_matrix(x'));
    total += 1.78 * weigh_matrix(to_matrix({x', y'}));
    total += 1.81 * weigh_matrix(to_matrix(b, 2, 3));
    total += 1.84 * weigh_matrix(to_matrix(b, 2, 3, 0));
    total += 1.87 * weigh_matrix(to_matrix(b, 2, 3, 1));
    total += 1.90 * weigh_matrix(to_matrix(append_row(x, y), 2, 3));
    total += 1.93 * weigh_matrix(to_matrix(append_row(x, y), 2, 3, 0));
    total += 1.96 * weigh_matrix(to_matrix(to_array_1d(b), 2, 3, 0));
    total += 1.99 * weigh(head(x, 2));
    total += 2.02 * weigh_row(tail(y', 2));
    total += 2.05 * weigh(segment(x, 2, 2));
    total += 2.08 * weigh(tail({x, y, x + y}, 2)[1]);
    total += 2.11 * weigh(reverse(x));
    total += 2.14 * weigh(reverse({x, y})[1]);
    total += 2.17 * weigh_row(row(b, 2));
    total += 2.20 * weigh(col(b, 2));
    total += 2.23 * weigh(sub_col(a, 2, 3, 2));
    total += 2.26 * weigh_matrix(block(a, 2, 1, 2, 3));
    total += 2.29 * weigh(diagonal(b));
    total += 2.32 * weigh(append_array({x}, {y, x})[2]);
    total += 2.35 * weigh_array(append_array({1.5, 2}, {x[1]}));
    total += 2.38 * weigh(append_row(x, y));
    total += 2.41 * weigh(append_row(x[1], y));
    total += 2.44 * weigh(append_row(x, 2));
    total += 2.47 * weigh_matrix(append_row(a, x'));
    total += 2.50 * weigh_matrix(append_row(x', y'));
    total += 2.53 * weigh_matrix(append_row(b', a));
    total += 2.56 * weigh_row(append_col(x', y'));
    total += 2.59 * weigh_row(append_col(1, y'));
    total += 2.62 * weigh_row(append_col(x', y[2]));
    total += 2.65 * weigh_matrix(append_col(a, b));
    total += 2.68 * weigh_matrix(append_col(x, b));
    total += 2.71 * weigh_matrix(append_col(x, y));
    total += 2.74 * weigh(csr_matrix_times_vector(4, 3, append_row(x, y[1]), {3, 1, 2, 3}, {1, 2, 2, 5, 5}, y));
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
  target += 2.77 * weigh_array(ones_int_array(2));
  target += 2.80 * weigh_array(ones_array(3));
  target += 2.83 * weigh(ones_vector(4));
  target += 2.86 * weigh_row(ones_row_vector(5));
  target += 2.89 * weigh_array(append_array(zeros_int_array(2), {1}));
  target += 2.92 * weigh_array(append_array(zeros_array(3), {1.0}));
  target += 2.95 * weigh(zeros_vector(2) + 1);
  target += 2.98 * weigh_row(zeros_row_vector(3) + 1);
  target += 3.01 * weigh_array(one_hot_int_array(3, 2));
  target += 3.04 * weigh_array(one_hot_array(4, 4));
  target += 3.07 * weigh(one_hot_vector(3, 1));
  target += 3.10 * weigh_row(one_hot_row_vector(5, 3));
  target += 3.13 * weigh_array(linspaced_array(4, -1, 2.5));
  target += 3.16 * weigh(linspaced_vector(1, 2, 3));
  target += 3.19 * weigh_row(linspaced_row_vector(3, 0.5, 4));
  target += 3.22 * weigh_array(linspaced_int_array(4, 1, 9));
  target += 3.25 * weigh_array(linspaced_int_array(7, 2, 4));
  target += 3.28 * weigh_array(linspaced_int_array(5, 2, 3));
  target += 3.31 * weigh_array(linspaced_int_array(1, 2, 3));
  target += 3.34 * weigh(uniform_simplex(3));
  target += 3.37 * weigh_matrix(identity_matrix(3));
  target += 3.40 * weigh(csr_extract_w([[0, 2.5, 1], [0, 0, 0], [3, 0, 0]]));
  target += 3.43 * weigh_array(csr_extract_v([[0, 2.5, 1], [0, 0, 0], [3, 0, 0]]));
  target += 3.46 * weigh_array(csr_extract_u([[0, 2.5, 1], [0, 0, 0], [3, 0, 0]]));
}
