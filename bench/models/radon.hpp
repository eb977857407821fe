// Radon, with standardised county levels.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const int counties = m.integer("J");
  const Value z = m.vector("alpha_raw", counties), beta = m.vector("beta", 2),
              mu = m.scalar("mu_alpha");
  const Value spread = m.scalar("sigma_alpha", lower(0)), noise = m.scalar("sigma_y", lower(0));
  const Value alpha = m.report("alpha", mu + spread * z);
  m += normal_lpdf(z, 0, 1);
  m += normal_lpdf(concatenate({beta, mu}), 0, 10);
  m += normal_lpdf(stack({spread, noise}), 0, 1);
  const Value mean = alpha[m.indices("county_idx", counties)] + beta[0] * m.data("log_uppm") +
                     beta[1] * m.data("floor_measure");
  m += normal_lpdf(m.data("log_radon"), mean, noise);
}
