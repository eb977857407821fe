// Sums, moments, extremes and sorting, of parameters and of data.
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
  real weighed_calls(vector x, vector y, matrix b) {
    vector[11] many = append_row(append_row(x, y), to_vector(b)[1:5]);
    real total = 0;
    total += 1.00 * sum(x);
    total += 1.03 * sum(b);
    total += 1.06 * sum({3, 4}) %/% 2;
    total += 1.09 * prod(many);
    total += 1.12 * prod(append_row(x, 0));
    total += 1.15 * log_sum_exp(many);
    total += 1.18 * log_sum_exp(b);
    total += 1.21 * mean(b);
    total += 1.24 * variance(many);
    total += 1.27 * sd(b);
    total += 1.30 * squared_distance(x, y);
    total += 1.33 * weigh(cumulative_sum(x));
    total += 1.36 * weigh_array(cumulative_sum({2, 5, 1}));
    total += 1.39 * weigh(softmax(x));
    total += 1.42 * weigh(log_softmax(y));
    total += 1.45 * min(many);
    total += 1.48 * max(many);
    total += 1.51 * min(b);
    total += 1.54 * max({x[1], y[1]});
    total += 1.57 * min({4, 2, 7});
    total += 1.60 * max(3, 8);
    total += 1.63 * min(3, 8);
    total += 1.66 * weigh(sort_asc(many));
    total += 1.69 * weigh_row(sort_desc(many'));
    total += 1.72 * weigh_array(sort_asc({4, 2, 7}));
    total += 1.75 * weigh_array(sort_indices_asc(many));
    total += 1.78 * weigh_array(sort_indices_desc(many));
    total += 1.81 * rank(many, 4);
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
