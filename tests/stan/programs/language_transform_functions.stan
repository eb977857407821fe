// The functions that end in _constrain and _jacobian.
functions {
  real weighed(matrix m) {
    // Weights that are a row's part plus a column's would be blind to a matrix with sums of 0.
    return sin(dot_product(to_vector(m), cos(square(linspaced_vector(num_elements(m), 1, 4)))));
  }
  real weighed(vector v) {
    return weighed(to_matrix(v));
  }
  real positive_jacobian(real x) {
    jacobian += x;
    return exp(x);
  }
}
parameters {
  vector[6] v;
  matrix[2, 3] m;
}
transformed parameters {
  real total = positive_jacobian(v[1]) + weighed(lower_bound_jacobian(v, 1));
  total += weighed(upper_bound_jacobian(m, v[1])) + lower_upper_bound_jacobian(v[2], -1, 2);
  total += weighed(offset_multiplier_jacobian(v, v[1], exp(v[2])));
  total += weighed(ordered_jacobian(v)) + weighed(positive_ordered_jacobian(v));
  total += weighed(simplex_jacobian(v)) + weighed(unit_vector_jacobian(v));
  total += weighed(sum_to_zero_jacobian(v)) + weighed(sum_to_zero_jacobian(m));
  total += weighed(stochastic_row_jacobian(m)) + weighed(stochastic_column_jacobian(m));
  total += weighed(cov_matrix_jacobian(v, 3)) + weighed(corr_matrix_jacobian(v, 4));
  total += weighed(cholesky_factor_corr_jacobian(v, 4));
  total += weighed(cholesky_factor_cov_jacobian(v[1:5], 3, 2));
}
model {
  target += total + weighed(lower_bound_constrain(v, 1)) + weighed(upper_bound_constrain(m, v[1]));
  target += lower_upper_bound_constrain(v[2], -1, 2);
  target += weighed(offset_multiplier_constrain(v, v[1], exp(v[2])));
  target += weighed(ordered_constrain(v)) + weighed(positive_ordered_constrain(v));
  target += weighed(simplex_constrain(v)) + weighed(unit_vector_constrain(v));
  target += weighed(sum_to_zero_constrain(v)) + weighed(sum_to_zero_constrain(m));
  target += weighed(stochastic_row_constrain(m)) + weighed(stochastic_column_constrain(m));
  target += weighed(cov_matrix_constrain(v, 3)) + weighed(corr_matrix_constrain(v, 4));
  target += weighed(cholesky_factor_corr_constrain(v, 4));
  target += weighed(cholesky_factor_cov_constrain(v[1:5], 3, 2));
}
