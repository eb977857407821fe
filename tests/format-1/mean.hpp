#include <mchmc/model.hpp>

void model(mchmc::Model& m) {
  const mchmc::Value mu = m.scalar("mu");
  m += normal_lpdf(m.data("y"), mu, 1);
  m.report("twice", 2 * mu);
}
