// reduce_sum and map_rect.
functions {
  real slice_lpmf(array[] int y, int first, int last, vector rates, real shift) {
    return poisson_log_lupmf(y | rates[first:last] + shift);
  }
  real squares(array[] vector rows, int first, int last) {
    real total = 0;
    for (row in rows) total -= dot_self(row);
    return total;
  }
  vector shard(vector shared, vector own, data array[] real x, data array[] int n) {
    return rep_vector(shared[1] * own[2] + x[2], n[1]);
  }
}
transformed data {
  array[4] int y = {0, 3, 1, 2};
  array[2, 2] real xs = {{1, 2}, {3, 4}};
  array[2, 1] int ns = {{1}, {2}};
}
parameters {
  vector[4] rates;
  array[2] vector[2] own;
}
model {
  target += reduce_sum(slice_lupmf, y, 1, rates, own[1, 1]);
  target += reduce_sum_static(squares, own, 1);
  target += [1, 2, 4] * square(map_rect(shard, rates, own, xs, ns));
}
