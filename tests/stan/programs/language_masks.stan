// Branches, jumps and rejections that depend on parameters.
functions {
  real huber(real x) {
    if (x > 0.2) return x - 0.1;
    if (x < -0.2) {
      return -x - 0.1;
    }
    return x * x / 0.4;
  }
  real safe_root(real x) {
    if (x < -50) reject("far below: ", x);
    if (x <= 0) return 0;
    return sqrt(x);
  }
  real first_positive(vector v) {
    for (i in 1:rows(v)) {
      if (v[i] > 0) return i * v[i];
    }
    return sum(v);
  }
  void penalise_lp(real x) {
    if (x > 0) return;
    target += 3 * x;
  }
}
parameters {
  vector[12] v;
}
model {
  vector[12] w = v;
  for (i in 1:12) {
    target += huber(v[i]) + safe_root(v[i]);
    penalise_lp(v[i]);
    if (v[i] > 0 && log(v[i]) < -1) {
      real doubled = 2 * v[i];
      doubled += 1;
      w[i] = doubled;
    } else if (v[i] < -0.5 || !(v[1] > v[i])) {
      target += normal_lpdf(v[i] | 1, 2);
    } else {
      w[i] *= v[i] < 0 ? log(-v[i]) : exp(v[i]);
    }
  }
  target += dot_self(w) + first_positive(v) + first_positive(-v[3:6]);

  real total = 0;
  for (i in 1:12) {
    if (v[i] < -0.3) continue;
    total += i * v[i];
    if (total > 2) break;
    target += v[i] ^ 3;
  }
  target += total;
}
