data {
  int N, K;
  matrix[N, K] X;
  array[N] int y;
}
transformed data {
  matrix[N, K + 1] features = rep_matrix(1, N, K + 1);
  for (k in 1:K) {
    vector[N] centred = X[:, k] - mean(X[:, k]);
    features[:, k] = centred / sqrt(dot_self(centred) / N);
  }
}
parameters {
  real<lower=0> global_scale;
  vector<lower=0>[K + 1] local_scale;
  vector[K + 1] weight;
}
