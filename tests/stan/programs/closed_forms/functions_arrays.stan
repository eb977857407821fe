// Functions of containers that the oracle lacks, and empty containers.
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
  void expect_identities(vector x, vector y, matrix a, matrix b) {
    vector[0] none = head(x, 0);
    array[2] tuple(real, vector[3]) pairs = {(x[1], x), (y[1], y)};
    expect(prod(b), prod(b[:, 1]) * prod(b[:, 2]));
    expect(norm1(x), x[1] - x[2] + x[3]);
    expect(square(norm2(y')), y' * y);
    expect(square(distance(x, y')), (x - y)' * (x - y));
    expect(quantile(x, 0.25), (x[2] + x[1]) / 2);
    expect_matrix([to_row_vector(quantile(x, {0.0, 0.5, 1.0}))], [[x[2], x[1], x[3]]]);
    expect_matrix([to_row_vector(sort_indices_desc(x[{2, 1, 2, 1, 3}]))], [[5, 2, 4, 1, 3]]);
    expect_matrix(symmetrize_from_lower_tri(a[1:2, 1:2]), [[a[1, 1], a[2, 1]], [a[2, 1], a[2, 2]]]);
    expect(to_array_2d(b)[3, 1], b[3, 1]);
    expect(to_array_1d(to_array_2d(b))[2], b[1, 2]);
    expect_matrix(to_matrix(to_array_2d(b)), b);
    expect_matrix([sub_row(a, 3, 2, 2)], a[3:3, 2:3]);
    expect_matrix(csr_to_dense_matrix(3, 2, x, {2, 1, 2}, {1, 2, 2, 4}),
                  [[0, x[1]], [0, 0], x[2:3]']);
    expect(softmax({x, y})[2, 3], exp(y[3]) / sum(exp(y)));
    expect(log_softmax(x')[2], x[2] - log(sum(exp(x))));

    expect(reverse(pairs)[1].2[3], y[3]);
    expect(tail(pairs, 1)[1].1, y[1]);
    expect(append_array(pairs, head(pairs, 1))[3].2[2], x[2]);
    expect(rep_array(pairs, 3)[3, 2].2[1], y[1]);

    expect(sum(none) + dot_self(none) + size(sort_asc(none)) + size(cumulative_sum(none)), 0);
    expect(prod(none), 1);
    expect(max(none) == negative_infinity() && min(none) == positive_infinity(), 1);
    expect(log_sum_exp(none) == negative_infinity(), 1);
    expect(variance({x[1]}), 0);
    expect_matrix(append_col(block(a, 1, 4, 3, 0), b), b);
    expect_matrix(tcrossprod(block(a, 1, 1, 2, 0)), rep_matrix(0, 2, 2));
    expect(size(eigenvalues_sym(block(a, 1, 1, 0, 0))), 0);
    expect(determinant(block(a, 1, 1, 0, 0)) + size(cholesky_decompose(block(a, 1, 1, 0, 0))), 1);
  }
}
transformed data {
  vector[3] x = [0.4, -1.3, 0.9]';
  vector[3] y = [-0.6, 0.2, 1.7]';
  matrix[3, 3] a = [[0.3, -1.2, 0.5], [0.8, 0.1, -0.7], [-0.4, 0.9, 1.1]];
  matrix[3, 2] b = [[0.6, -0.2], [1.4, 0.3], [-0.9, 0.7]];
  expect_identities(x, y, a, b);
  matrix[3, 3] sparse = [[0, 2.5, 1], [0, 0, 0], [3, 0, 0]];
  tuple(vector[3], array[3] int, array[4] int) packed = csr_extract(sparse);
  expect_matrix(csr_to_dense_matrix(3, 3, packed.1, packed.2, packed.3), sparse);
  expect(mean(rep_vector(0.1, 49)) == 0.1, 1);
  expect(sd({1e12 + 1, 1e12 + 2, 1e12 + 3}), 1);
}
parameters {
  real<lower=0.9, upper=1.1> stretch;
}
model {
  stretch ~ normal(1, 0.1);
  expect_identities(stretch * x, stretch * y, stretch * a, stretch * b);
}
