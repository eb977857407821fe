// Item responses: each person has an ability, and each item a sharpness and a difficulty.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value y = m.data("y");
  const Value ability_sd = m.scalar("sigma_theta", lower(0)),
              ability = m.vector("theta", y.columns());
  const Value sharpness_sd = m.scalar("sigma_a", lower(0)),
              sharpness = m.vector("a", y.rows(), lower(0));
  const Value centre = m.scalar("mu_b"), difficulty_sd = m.scalar("sigma_b", lower(0)),
              difficulty = m.vector("b", y.rows());
  m += cauchy_lpdf(stack({ability_sd, sharpness_sd, difficulty_sd}), 0, 2);
  m += normal_lpdf(centre, 0, 5);
  m += normal_lpdf(ability, 0, ability_sd);
  m += lognormal_lpdf(sharpness, 0, sharpness_sd);
  m += normal_lpdf(difficulty, centre, difficulty_sd);
  for (int item = 0; item < y.rows(); ++item)
    m += bernoulli_logit_lpmf(y[item], sharpness[item] * (ability - difficulty[item]));
}
