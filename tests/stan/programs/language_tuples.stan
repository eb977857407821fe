// Tuples, arrays of them, and unpacking.
functions {
  tuple(real, vector) split(vector v) {
    return (v[1], v[2:]);
  }
  real joined(tuple(real, vector) parts) {
    return parts.1 * dot_self(parts.2);
  }
}
transformed data {
  tuple(int, tuple(real, array[2] int)) nested = (2, (0.5, {3, 1}));
}
parameters {
  vector[3] v;
}
transformed parameters {
  tuple(real, vector[2]) parts = split(v);
}
model {
  real first;
  vector[2] rest;
  (first, rest) = split(2 * v);
  target += joined(parts) + first * rest[nested.1] + nested.2.1 * v[nested.2.2[1]];
  array[2] tuple(real, vector[2]) list = {parts, (1, rest)};
  list[2].1 = v[3];
  list[1].2[2] += first;
  for (item in list) target += sin(joined(item));
}
