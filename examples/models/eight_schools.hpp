// The effects of coaching in eight schools (Rubin, 1981), in the non-centred form.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const int schools = m.integer("J");
  const Value y = m.data("y", schools);
  const Value sigma = m.data("sigma", schools);

  const Value z = m.vector("z", schools);
  const Value mu = m.scalar("mu");
  const Value tau = m.scalar("tau", lower(0));
  const Value theta = m.report("theta", mu + tau * z);

  m += normal_lpdf(z, 0, 1);
  m += normal_lpdf(mu, 0, 5);
  m += cauchy_lpdf(tau, 0, 5);
  m += normal_lpdf(y, theta, sigma);
}
