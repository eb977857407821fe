// A Gaussian process with noise, whose covariance is factorised for every gradient.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value scales = m.vector("scales", 3, lower(0));
  m += lognormal_lpdf(scales, 0, 1);
  const Value signal = gp_exp_quad_cov(m.data("x"), scales[0], scales[1]);
  m += multi_normal_lpdf(m.data("y"), 0, add_diag(signal, square(scales[2])));
}
