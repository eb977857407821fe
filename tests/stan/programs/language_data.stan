// Data of each shape, as JSON holds it: by rows, with infinities, and with empty lists.
#include included/weighed.stanfunctions
data {
  int<lower=0> N, K;
  array[N] int<lower=1, upper=K> group;
  matrix[N, K] x;
  array[2] matrix[2, K] stack;
  array[2] simplex[K] shares;
  cov_matrix[2] spread;
  row_vector<upper=positive_infinity()>[2] limits;
  array[0] real none;
  matrix[0, K] no_rows;
}
parameters {
  vector<upper=limits[1]>[K] beta;
  real<upper=limits[2]> alpha;
}
model {
  target += weighed(x * beta + beta[group]) + weighed(stack[2] * beta) + weighed(shares[2] * alpha);
  target += weighed(spread * stack[1] * beta) + sum(no_rows * beta) + size(none) + alpha;
}
