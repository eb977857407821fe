// Votes, with five crossed sets of centred group effects.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const Value black = m.data("black"), female = m.data("female");
  const Value beta = m.vector("beta", 5);
  m += normal_lpdf(beta, 0, 100);
  Value logit = matmul(
      transpose(stack({1 + 0 * black, black, female, m.data("v_prev_full"), black * female})),
      beta);
  const auto add_effects = [&](const std::string& name, const std::string& factor) {
    const int levels = m.integer("n_" + factor);
    const Value effects = m.vector(name, levels);
    m += normal_lpdf(effects, 0, m.scalar("sigma_" + name, between(0, 100)));
    logit += effects[m.indices(factor, levels)];
  };
  add_effects("a", "age");
  add_effects("b", "edu");
  add_effects("c", "age_edu");
  add_effects("d", "state");
  add_effects("e", "region_full");
  m += bernoulli_logit_lpmf(m.data("y"), logit);
}
