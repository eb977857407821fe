// Hidden Markov models. The arguments are the log densities, with a row for each state and a column
// for each time, the chances of transitions, and those of the first state.

#include <fmt/format.h>

#include <mchmc/kit/random.hpp>
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/stan/library/functions/table.hpp"
#include "targets/stan/lowering/masks.hpp"

namespace mchmc::detail::stan::functions {
namespace {

struct ForwardPass {
  Value densities = 0;               // a row for each time, divided by its largest
  std::vector<Value> filtered = {};  // the states' chances, given the outputs so far
  Value log_marginal = 0;
};

void require_markov_chain(const Call& call) {
  const int states = call.shape(0)[0];
  if (states == 0 || call.shape(1) != std::vector{states, states} || call.shape(2)[0] != states) {
    throw InputError(fmt::format(
        "the sizes must be K x N, K x K and K, for K of at least 1, but are {}, {} and {}",
        size_text(call.shape(0)), size_text(call.shape(1)), size_text(call.shape(2))));
  }
  call.effects.require(unless_simplex(call[1], "the transition matrix") >= 0,
                       "each row of the transition matrix must be a simplex");
  call.effects.require(unless_simplex(call[2], "the initial state") >= 0,
                       "the initial state must be a simplex");
}

/// The chances are scaled to sum to 1 at each time, so the recursion needs no logarithm.
ForwardPass forward_pass(const Call& call) {
  require_markov_chain(call);
  const Value log_peaks = folded_in_pairs(without_gradient(call[0]), greater_of);
  const Value log_densities = transpose(call[0]);
  const Value arrivals = transpose(call[1]);
  ForwardPass pass = {exp(log_densities - along_each_row(log_peaks, log_densities.shape()))};
  std::vector<Value> totals;
  for (int time = 0; time < log_densities.rows(); ++time) {
    const Value predicted = time == 0 ? call[2] : matmul(arrivals, pass.filtered.back());
    const Value joint = predicted * pass.densities[time];
    totals.push_back(sum(joint));
    pass.filtered.push_back(joint / totals.back());
  }
  pass.log_marginal = sum(log(stack(totals))) + sum(log_peaks);
  return pass;
}

Value normalised(const Value& weights) {
  return weights / sum(weights);
}

Quantity hmm_marginal(const Call& call) {
  return forward_pass(call).log_marginal;
}

Quantity hmm_hidden_state_prob(const Call& call) {
  ForwardPass pass = forward_pass(call);
  std::vector<Value>& chances = pass.filtered;
  Value of_later_outputs = 1;
  for (int time = call.shape(0)[1] - 2; time >= 0; --time) {
    of_later_outputs = normalised(matmul(call[1], pass.densities[time + 1] * of_later_outputs));
    chances[time] = normalised(chances[time] * of_later_outputs);
  }
  return chances.empty() ? call[0] : transpose(stack(chances));
}

/// The states are drawn from the last to the first, each given the one after it.
Quantity hmm_latent_rng(const Call& call) {
  const ForwardPass pass = forward_pass(call);
  const Value labels = counting_from(1, call.shape(2)[0]);
  std::vector<Value> states(pass.filtered.size());
  Value of_next_state = 1;
  for (int time = call.shape(0)[1] - 1; time >= 0; --time) {
    states[time] = categorical_rng(normalised(pass.filtered[time] * of_next_state));
    of_next_state = matmul(call[1], mask_of_equality(labels, states[time]));
  }
  return stack(states);
}

}  // namespace

void add_hidden_markov_functions(Library& library) {
  library.add("hmm_marginal", {"real(matrix, matrix, vector)", hmm_marginal});
  library.add("hmm_hidden_state_prob", {"matrix(matrix, matrix, vector)", hmm_hidden_state_prob});
  library.add("hmm_latent_rng", {"int[](matrix, matrix, vector)", hmm_latent_rng});
}

}  // namespace mchmc::detail::stan::functions
