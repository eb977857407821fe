// Earnings against height, with flat priors (Gelman and Hill, 2006).
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value earnings = m.data("earn");
  const Value height = m.data("height", earnings.size());

  const Value beta = m.vector("beta", 2);
  const Value sigma = m.scalar("sigma", lower(0));

  m += normal_lpdf(earnings, beta[0] + beta[1] * height, sigma);
}
