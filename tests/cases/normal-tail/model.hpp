// A normal that is seen only above a threshold. The values look exponential, so the posterior
// reaches far into the tail.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value y = m.data("y", m.integer("N"));
  const Value threshold = m.data("threshold", {});
  const Value mu = m.scalar("mu");
  const Value sigma = m.scalar("sigma", lower(0));
  m += normal_lpdf(mu, 0, 10);
  m += lognormal_lpdf(sigma, 0, 1);
  m += normal_lpdf(y, mu, sigma);
  m -= y.size() * normal_lccdf(threshold, mu, sigma);
}
