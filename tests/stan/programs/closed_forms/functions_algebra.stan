// Linear algebra that the oracle lacks.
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
  void expect_qr(matrix whole, matrix q, matrix r, int inner) {
    expect_matrix(q * r, whole);
    expect_matrix(q' * q, identity_matrix(inner));
    for (j in 1:min(rows(r), cols(r))) {
      expect(r[j, j] > 0, 1);
      expect(dot_self(r[(j + 1):, j]), 0);
    }
  }
  void expect_identities(vector x, matrix a, matrix b) {
    matrix[3, 3] definite = add_diag(tcrossprod(a), 1);
    matrix[3, 3] unit = identity_matrix(3);
    real minors = a[1, 1] * (a[2, 2] * a[3, 3] - a[2, 3] * a[3, 2])
                  - a[1, 2] * (a[2, 1] * a[3, 3] - a[2, 3] * a[3, 1])
                  + a[1, 3] * (a[2, 1] * a[3, 2] - a[2, 2] * a[3, 1]);
    tuple(matrix[3, 3], vector[3]) eigen = eigendecompose_sym(definite);
    real angle = 1000 * x[1];
    expect(trace(a), a[1, 1] + a[2, 2] + a[3, 3]);
    expect(trace_dot(b, b' * a), trace(b * b' * a));
    expect(trace_quad_form(a, b), trace(b' * a * b));
    expect(trace_quad_form(a, x), x' * a * x);
    expect(trace_gen_quad_form(a[1:2, 2:3], a, b), trace(a[1:2, 2:3] * b' * a * b));
    expect(determinant(a), minors);
    expect(determinant(-a), -minors);
    expect(log_determinant_spd(definite), log(determinant(definite)));
    expect_matrix(chol2inv(cholesky_decompose(definite)) * definite, unit);
    expect_matrix(generalized_inverse(a) * a, unit);
    expect_matrix(generalized_inverse(b), (b' * b) \ b');
    expect_matrix(generalized_inverse(b'), b / (b' * b));
    expect_matrix(diag_post_multiply(eigen.1, eigen.2) * eigen.1', definite);
    expect_matrix(matrix_power(a, 0), unit);
    expect_matrix(matrix_power(a, 5), a * a * a * a * a);
    expect_matrix(matrix_exp([[0, angle], [-angle, 0]]),
                  [[cos(angle), sin(angle)], [-sin(angle), cos(angle)]]);
    expect_matrix(matrix_exp_multiply(a, b), matrix_exp(a) * b);
    expect_matrix(scale_matrix_exp_multiply(x[2], a, b), matrix_exp(x[2] * a) * b);
  }
}
transformed data {
  vector[3] x = [0.4, -1.3, 0.9]';
  matrix[3, 3] a = [[0.3, -1.2, 0.5], [0.8, 0.1, -0.7], [-0.4, 0.9, 1.1]];
  matrix[3, 2] b = [[0.6, -0.2], [1.4, 0.3], [-0.9, 0.7]];
  expect_identities(x, a, b);
  expect_matrix(generalized_inverse([[1, 2], [2, 4], [3, 6]]), [[1, 2, 3], [2, 4, 6]] / 70);
  expect_qr(b, qr_Q(b), qr_R(b), 3);
  expect_qr(b, qr_thin_Q(b), qr_thin_R(b), 2);
  expect_qr(b', qr_thin(b').1, qr_thin(b').2, 2);
  expect_qr(a, qr(a).1, qr(a).2, 3);
  expect_matrix(diag_post_multiply(svd_U(b), singular_values(b)) * svd_V(b)', b);
  expect_matrix(crossprod(svd(b').1), identity_matrix(2));
  expect_matrix(crossprod(svd(b').3), identity_matrix(2));
  expect_matrix([svd([[0, -2], [5, 0]]).2'], [[5, 2]]);
}
parameters {
  real<lower=0.9, upper=1.1> stretch;
}
model {
  stretch ~ normal(1, 0.1);
  expect_identities(stretch * x, stretch * a, stretch * b);
}
