// GARCH(1, 1), flat over the stationary region.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value y = m.data("y");
  const Value mu = m.scalar("mu");
  const Value base = m.scalar("alpha0", lower(0));
  const Value news = m.scalar("alpha1", between(0, 1));
  const Value memory = m.scalar("beta1", between(0, 1 - news));
  const Value fresh = base + news * square(y - mu);
  std::vector<Value> variances{square(m.data("sigma1"))};
  for (int t = 1; t < y.size(); ++t)
    variances.push_back(fresh[t - 1] + memory * variances.back());
  m += normal_lpdf(y, mu, sqrt(stack(variances)));
}
