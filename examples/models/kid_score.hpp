// Children's test scores against their mothers' IQ (Gelman and Hill, 2006).
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value score = m.data("kid_score");
  const Value iq = m.data("mom_iq", score.size());

  const Value beta = m.vector("beta", 2);
  const Value sigma = m.scalar("sigma", lower(0));

  m += cauchy_lpdf(sigma, 0, 2.5);
  m += normal_lpdf(score, beta[0] + beta[1] * iq, sigma);
}
