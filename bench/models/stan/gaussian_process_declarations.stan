data {
  int N;
  array[N] real x;
  vector[N] y;
}
parameters {
  vector<lower=0>[3] scales;
}
