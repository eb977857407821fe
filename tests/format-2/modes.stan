// A quarter of the mass lies about -4, and the rest about 4. The evidence is 1.
parameters {
  real x;
}
model {
  target += log_mix(0.25, normal_lpdf(x | -4, 0.5), normal_lpdf(x | 4, 0.5));
}
