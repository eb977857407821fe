data {
  int N, K;
  vector[N] y;
}
parameters {
  array[K] simplex[K] transition;
  ordered[K] mu;
}
