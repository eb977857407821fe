// Operators, their precedence, and the arithmetic of ints.
transformed data {
  int seven = 7;
  vector[3] d = [1.5, -2, 0.25]';
  matrix[3, 2] known = [[1, 2], [3, 4], [5, 7]];
}
parameters {
  real a;
  real<lower=0> b;
  vector[3] v;
  row_vector[3] r;
  matrix[3, 2] m;
}
model {
  target += a * (seven / 2) + b * (-seven / 2) + a * b * (seven % 4) + a * (-seven % 4);
  target += a * (seven %/% 3) + b * (seven / 2.0) + a * (49 / 49.0 == 1) + 1_000 * 1e-3 * .5 * a;
  target += -b ^ 2 + b ^ 1.5 ^ 2 + 2 ^ -a * 3 + (a - 4) ^ 3 + b ^ a + (a - 4) ^ -2 + b ^ 0.5;
  target += 1 - a - b + a / b / 3 + +a * !seven + b * !0;
  target += (1 < 2) * a + (2 <= 2) * b + (3 > 4) * a + (seven >= 7) * b + (seven != 7) * a;
  target += (1 || 0 && 0) * a + (seven == 7 ? 2 : 3) * b + (0 ? 1 : 1 ? 5 : 6) * a;
  target += r * (v + d) + r * (v - 1) + (2 - r) * (3 + v) + (r / b) * (v * a) + (a * r) * -v;
  target += r * (v .* d) + r * (v ./ d) + r * (2 ./ (4 + v)) + (r ./ b) * d;
  target += r * ((4 + v) .^ d) + r * (v .^ 2) + r * (b .^ v) + r * pow(v - 4, [1, 2, 3]');
  target += r * m * [1, 2]' + [3, -1] * (m' * v) + d' * (v * r) * d + r * known * (m' * d);
  target += [1, 3] * (known' * m) * [2, 5]' + v' * (m * known') * d + r * (m + known) * [1, -4]';
  target += r * (known * known') * v + r * transpose(m' .* known') * [2, 1]' + v' * known * [a, b]';
  target += m - a;
}
