// Two thin shells. For D = 2, 10 and 30, ln Z = -1.746, -14.590 and -60.128.
data {
  int<lower=2> D;
}
parameters {
  vector<lower=-6, upper=6>[D] x;
}
model {
  real across = dot_self(x[2:]);
  x ~ uniform(-6, 6);
  target += log_sum_exp(normal_lpdf(sqrt(across + square(x[1] - 3.5)) | 2, 0.1),
                        normal_lpdf(sqrt(across + square(x[1] + 3.5)) | 2, 0.1));
}
