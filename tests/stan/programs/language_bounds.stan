// Bounds, offsets and multipliers, and the order of the coordinates.
transformed data {
  vector[4] low = [0, negative_infinity(), -1, negative_infinity()]';
  vector[4] high = [positive_infinity(), 2, 1, positive_infinity()]';
  matrix[2, 3] floors = [[1, 2, 3], [4, 5, 6]];
}
parameters {
  real<lower=1> a;
  real<upper=a> b;
  real<lower=b, upper=a + 1> c;
  real<lower=negative_infinity(), upper=3> d;
  vector<lower=low, upper=high>[4] mixed;
  row_vector<offset=b, multiplier=a>[2] scaled;
  real<multiplier=2> doubled;
  vector<offset=low[1:1]>[1] shifted;
  array[2] matrix<lower=0>[2, 3] stack;
  matrix<lower=floors>[2, 3] raised;
  array[2, 3] real<upper=0> grid;
  vector[0] nothing;
}
transformed parameters {
  real<lower=b, upper=a> middle = (a + b) / 2;
  real root = sqrt(a);
  jacobian += -log(root);
}
model {
  target += -a + 2 * b - c ^ 2 + d + middle + root - doubled ^ 2 - shifted[1] ^ 2 + sum(nothing);
  target += -dot_self(mixed .* [1, 2, 3, 4]') + scaled * [2, -3]';
  target += -sum(stack[1] .* floors) - sum(stack[2] ./ floors) - sum(raised .* floors) / 10;
  target += sum(to_matrix(grid) .* floors);
}
