// The constrained vectors and matrices, alone and in arrays.
functions {
  real weighed(matrix m) {
    // Weights that are a row's part plus a column's would be blind to a matrix with sums of 0.
    return sin(dot_product(to_vector(m), cos(square(linspaced_vector(num_elements(m), 1, 4)))));
  }
  real weighed(vector v) {
    return weighed(to_matrix(v));
  }
}
parameters {
  ordered[3] rising;
  array[2] positive_ordered[3] positive;
  simplex[4] shares;
  simplex[1] whole;
  array[2, 2] simplex[3] many_shares;
  array[2] unit_vector[3] directions;
  sum_to_zero_vector[4] effects;
  sum_to_zero_matrix[3, 4] interactions;
  row_stochastic_matrix[2, 4] by_rows;
  array[2] column_stochastic_matrix[3, 2] by_columns;
  cov_matrix[3] covariance;
  array[2] corr_matrix[4] correlations;
  cholesky_factor_cov[4, 2] tall;
  array[2] cholesky_factor_cov[3] square_factors;
  array[2] cholesky_factor_corr[4] factors;
}
transformed parameters {
  ordered[3] checked_order = rising;
  positive_ordered[3] checked_positive = positive[1];
  simplex[4] checked_shares = shares;
  unit_vector[3] checked_direction = directions[1];
  sum_to_zero_vector[4] checked_effects = effects;
  sum_to_zero_matrix[3, 4] checked_interactions = interactions;
  row_stochastic_matrix[2, 4] checked_rows = by_rows;
  column_stochastic_matrix[3, 2] checked_columns = by_columns[2];
  cov_matrix[3] checked_covariance = covariance;
  corr_matrix[4] checked_correlation = correlations[1];
  cholesky_factor_cov[4, 2] checked_tall = tall;
  cholesky_factor_corr[4] checked_factor = factors[2];
}
model {
  target += weighed(rising) + weighed(shares) + whole[1] + weighed(effects) + weighed(interactions);
  target += weighed(by_rows) + weighed(covariance) + weighed(tall);
  for (i in 1:2) {
    target += i * (weighed(positive[i]) + weighed(directions[i]) + weighed(by_columns[i]));
    target += i * (weighed(many_shares[i, 1]) - weighed(many_shares[i, 2]));
    target += i * (weighed(correlations[i]) + weighed(square_factors[i]) + weighed(factors[i]));
  }
}
