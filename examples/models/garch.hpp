// GARCH(1, 1): a recursion over time, and a bound that depends on an earlier parameter.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value y = m.data("y", m.integer("T"));

  const Value mu = m.scalar("mu");
  const Value alpha0 = m.scalar("alpha0", lower(0));
  const Value alpha1 = m.scalar("alpha1", between(0, 1));
  const Value beta1 = m.scalar("beta1", between(0, 1 - alpha1));

  // Whatever needs no recursion is done on whole vectors, which is faster.
  const Value shocks = alpha0 + alpha1 * square(y - mu);
  std::vector<Value> variances = {square(m.data("sigma1"))};
  for (int t = 1; t < y.size(); ++t) {
    variances.push_back(shocks[t - 1] + beta1 * variances.back());
  }
  m += normal_lpdf(y, mu, sqrt(stack(variances)));
}
