// The observations of a linear Gaussian state space model, by Kalman's filter:
//   state(t) ~ N(G·state(t − 1), W),   y(t) ~ N(Fᵀ·state(t), V),   state(0) ~ N(m₀, C₀).

#include <fmt/format.h>

#include <mchmc/kit/algebra.hpp>
#include <mchmc/kit/arrays.hpp>
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/stan/library/distributions/cases.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

enum DlmArgument { kSeries, kDesign, kTransition, kNoise, kInnovation, kFirstMean, kFirstSpread };

void require_sizes_of_dlm(const Call& call) {
  const int observed = call.shape(kSeries).front();
  const int states = call.shape(kFirstMean).front();
  if (call.shape(kDesign) != std::vector{states, observed}) {
    throw InputError(fmt::format("F must be {} x {}, for the states and the rows of y, not {}",
                                 states, observed, size_text(call.shape(kDesign))));
  }
  if (call.shape(kNoise).size() == 1) {
    require_equal_widths(call, kDesign, kNoise);
  } else {
    require_order(call, kNoise, observed);
  }
  for (const int square : {kTransition, kInnovation, kFirstSpread}) {
    require_order(call, square, states);
  }
}

/// A variance may be 0, as for a state that never changes. So the test is for a factor once each
/// variance has been raised by a little of itself, or from 0 to a tiny number.
Value unless_semidefinite(const Value& matrix, const std::string& role) {
  constexpr double kRaise = 1e-5;
  constexpr double kTinyVariance = 1e-20;
  const Value raised = add_diag(matrix, kRaise * diagonal(matrix) + kTinyVariance);
  return factored(raised, role).rejection;
}

Quantity dynamic_linear_density(const Call& call) {
  require_sizes_of_dlm(call);
  if (call.arguments[kSeries].size() == 0) {
    return 0;
  }
  require_finite_from(0, call);
  const Value series = call[kSeries];
  const Value design = call[kDesign];
  const Value transition = call[kTransition];
  const Value noise = call.shape(kNoise).size() == 1 ? diag_matrix(call[kNoise]) : call[kNoise];
  Value mean = call[kFirstMean];
  Value spread = call[kFirstSpread];
  std::vector<Value> terms = {unless_semidefinite(noise, "V"),
                              unless_semidefinite(call[kInnovation], "W"),
                              factored(spread, "C0").rejection};
  for (int t = 0; t < series.columns(); ++t) {
    mean = matmul(transition, mean);
    spread = matmul(matmul(transition, spread), transpose(transition)) + call[kInnovation];
    const Value cross = matmul(transpose(design), spread);  // of the observation with the state
    const Value factor = cholesky(matmul(cross, design) + noise);
    const Value surprise = series.column(t) - matmul(transpose(design), mean);
    terms.push_back(multi_normal_cholesky_lpdf(surprise, 0, factor));

    const Value gain = transpose(mdivide_left_tri_low(factor, cross));
    mean += matmul(gain, mdivide_left_tri_low(factor, surprise));
    spread -= matmul(gain, transpose(gain));
    // An unstable transition would magnify any asymmetry that rounding leaves.
    spread = (spread + transpose(spread)) / 2;
  }
  return mchmc::sum(stack(terms));
}

}  // namespace

void add_dynamic_linear_model(Library& library) {
  library.add("gaussian_dlm_obs_lpdf",
              {"real(matrix, matrix, matrix, matrix|vector, matrix, vector, matrix)",
               dynamic_linear_density});
}

}  // namespace mchmc::detail::stan::distributions
