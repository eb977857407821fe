// Sixteen double wells, and so 65,536 modes. ln Z = 164.696, and each a is positive with the chance 0.8443.
parameters {
  vector[16] a, b;
}
model {
  target += -square(square(a)) + 6 * square(a) + a / 2 - square(b) / 2;
}
generated quantities {
  real is_positive = a[1] > 0;
}
