// The vector form of scalar_loop.hpp.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value beta = m.vector("beta", 2);
  const Value sigma = m.scalar("sigma", lower(0));
  m += exponential_lpdf(sigma, 1);
  m += normal_lpdf(m.data("y"), beta[0] + beta[1] * m.data("x"), sigma);
}
