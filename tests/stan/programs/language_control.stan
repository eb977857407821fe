// Branches and loops on data, and the program's own functions.
functions {
  real power_sum(real x, int n);
  real power_sum(real x, int n) {
    return n == 0 ? 1 : x ^ n + power_sum(x, n - 1);
  }
  real scaled(real x) { return 2 * x; }
  real scaled(int x) { return 3 * x; }
  vector scaled(vector x, data real by) { return by * x; }
  int first_above(array[] real xs, real limit) {
    for (i in 1:size(xs)) {
      if (xs[i] > limit) return i;
    }
    return 0;
  }
  void add_prior_lp(real x) {
    if (x == 100) return;
    target += -x ^ 2;
  }
  real centred_lp(real x) {
    target += -abs(x - 5);
    return x - 1;
  }
}
transformed data {
  int collatz = 0;
  int n = 27;
  while (n != 1) {
    n = n % 2 == 0 ? n %/% 2 : 3 * n + 1;
    collatz += 1;
  }
  print("steps: ", collatz);
  if (collatz != 111) fatal_error("wrong count: ", collatz);
}
parameters {
  real a, b;
  matrix[2, 3] m;
}
model {
  target += power_sum(a, 4) + scaled(b) + a * scaled(2) + scaled([a, b]', 1.5);
  target += a * collatz / 100 + b * first_above({1, 2.5, 3.5, 4}, 3);
  add_prior_lp(a);
  target += square(centred_lp(b));
  real weight = 0;
  for (entry in m) {
    weight += 1;
    target += weight * entry;
  }
  for (entry in m[2]) target += entry ^ 2;
  for (i in 1:10) {
    if (i == 2) continue;
    else if (i > 5) break;
    for (j in i:0) reject("an empty loop ran");
    for (j in 1:i) {
      if (j == 3) break;
      target += i * j * a * b;
    }
  }
  profile("last") {
    ;
    target += 0.1 * target();
  }
}
