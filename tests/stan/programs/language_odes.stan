// The solvers of ODEs, in both interfaces.
functions {
  vector spring(real t, vector y, real friction, vector forces) {
    real push = t < 0 ? 0 : forces[1] * cos(forces[2] * t);
    return [y[2], push - y[1] - friction * y[2]]';
  }
  array[] real decay(real t, array[] real y, array[] real theta, array[] real x, array[] int n) {
    array[2] real slope;
    slope[1] = -theta[1] * y[1] ^ n[1];
    slope[2] = theta[1] * y[1] - x[1] * y[2];
    return slope;
  }
}
transformed data {
  array[3] real times = {0.5, 1, 2};
  array[3] vector[2] known = ode_rk45(spring, [1, 0]', 0, times, 0.1, [1, 2]');
}
parameters {
  real<lower=0> friction;
  vector[2] forces;
  vector<lower=0>[2] first;
}
model {
  array[3] vector[2] y = ode_rk45(spring, first, 0, times, friction, forces);
  target += -dot_self(y[3] - known[3]) + y[1, 2];
  target += ode_rk45_tol(spring, first, 0, times, 1e-9, 1e-9, 1000, friction, forces)[2, 1];
  target += ode_ckrk(spring, first, 0, times, 1, forces)[2, 2];
  target += ode_ckrk_tol(spring, [1, 1]', 0, times, 1e-8, 1e-8, 1000, friction, forces)[3, 1];
  target += ode_bdf(spring, first, 0, times, friction, forces)[1, 1];
  target += ode_bdf_tol(spring, first, 0, times, 1e-8, 1e-8, 10000, friction, forces)[3, 2];
  target += ode_adams(spring, first, 0, times, friction, forces)[3, 1];
  target += ode_adams_tol(spring, first, 0, times, 1e-8, 1e-8, 10000, friction, forces)[2, 1];
  target += ode_adjoint_tol_ctl(spring, first, 0, times, 1e-8, rep_vector(1e-8, 2), 1e-8,
                                rep_vector(1e-8, 2), 1e-8, 1e-8, 10000, 150, 1, 2, 2, friction,
                                forces)[3, 2];
  array[2] real start = to_array_1d(first);
  target += integrate_ode_rk45(decay, start, 0, times, {friction}, {0.5}, {2})[3, 2];
  target += integrate_ode(decay, start, 0, times, {friction}, {0.5}, {1})[2, 2];
  target += integrate_ode_bdf(decay, start, 0, times, {friction}, {2.0}, {2}, 1e-8, 1e-8, 1e4)[3, 1];
  target += integrate_ode_adams(decay, start, 0, times, {friction}, {2.0}, {1})[1, 2];
}
