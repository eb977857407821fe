// Eighteen narrow peaks, some of them cut by the bounds. ln Z = 235.856.
parameters {
  vector<lower=0, upper=10 * pi()>[2] x;
}
model {
  x ~ uniform(0, 10 * pi());
  target += (2 + cos(x[1] / 2) * cos(x[2] / 2)) ^ 5;
}
