// A hidden Markov model with K normal states, summed out by the forward algorithm.
#include <mchmc/model.hpp>
using namespace mchmc;

void model(Model& m) {
  const int states = m.integer("K");
  const Value y = m.data("y");

  const Value transition = m.matrix("transition", states, states, simplex());
  const Value mu = m.vector("mu", states, ordered());
  m += normal_lpdf(mu, 0, 10);

  // Entry k is the log probability of the data so far, and of being in state k now.
  const Value log_transition = log(transition);
  Value forward = normal_lpdf(y[0], mu, 1);
  for (int t = 1; t < y.size(); ++t) {
    Value arriving = forward[0] + log_transition[0];
    for (int from = 1; from < states; ++from) {
      arriving = log_sum_exp(arriving, forward[from] + log_transition[from]);
    }
    forward = arriving + normal_lpdf(y[t], mu, 1);
  }
  m += log_sum_exp(forward);
}
