// Single and multiple indices and ranges, on both sides of an assignment.
functions {
  real weighed(vector v) {
    return dot_product(v, linspaced_vector(rows(v), 1, 2)) + dot_self(v);
  }
}
transformed data {
  array[4] int picks = {3, 1, 3, 2};
  array[0] int none;
}
parameters {
  vector[5] v;
  matrix[3, 4] m;
  array[3, 2] vector[3] a;
  array[2] matrix[2, 3] stack;
}
model {
  target += weighed(v[picks]) + weighed(v[2:4]) + weighed(v[:2]) + weighed(v[4:]) + weighed(v[:]);
  target += sum(v[3:2]) + sum(v[none]) + v[picks][2] + v[2:5][picks[2:3]][2] + v[picks[4]];
  target += weighed(m[2]') + weighed(m[, 3]) + weighed(m[2, 2:]') + weighed(m[picks, 1]);
  target += weighed(to_vector(m[2:3, picks])) + weighed(to_vector(m[picks])) + m[3][2] * m[1, 4];
  target += weighed(a[2, 1]) + weighed(to_vector(a[picks, 2, 3])) + weighed(a[3][2][2:]);
  target += weighed(to_vector(stack[2])) + weighed(stack[1, 2]') + weighed(to_vector(stack[:, 2, 3]));
  target += weighed((v * 2)[picks]) + {v[1], 2.5}[1] * [v[2], 3][1] + [v', -v'][2, 3];

  vector[5] w = v;
  w[2:5] = w[1:4];
  w[{1, 3}] = w[{3, 1}] * 2;
  w[4] *= w[5];
  w[1:2] += v[4:5];
  w[3:] .*= v[:3];
  w ./= 3 + v .* v;
  w -= 1;
  w /= 2;
  target += weighed(w) + weighed(v);

  matrix[3, 4] n = m;
  n[1] = n[2] - n[3];
  n[:, 2] = a[1, 1];
  n[2:3, 2:4] -= stack[1];
  n[3][1] = v[1];
  n *= m' * m;
  target += weighed(to_vector(n));

  array[3, 2] vector[3] b = a;
  b[2] = a[3];
  b[1, 2] = v[1:3];
  b[:, 1, 2] = {v[5], 1, m[1, 1]};
  b[3, 2][picks[2]] = 4;
  for (pair in b) {
    target += pair[1]' * pair[2];
  }
}
