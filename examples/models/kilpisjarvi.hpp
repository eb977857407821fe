// The trend of summer temperatures at Kilpisjärvi. The data holds the priors too.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value temperature = m.data("y");
  const Value year = m.data("x", temperature.size());

  const Value alpha = m.scalar("alpha");
  const Value beta = m.scalar("beta");
  const Value sigma = m.scalar("sigma", lower(0));

  m += normal_lpdf(alpha, m.data("pmualpha"), m.data("psalpha"));
  m += normal_lpdf(beta, m.data("pmubeta"), m.data("psbeta"));
  m += normal_lpdf(temperature, alpha + beta * year, sigma);
}
