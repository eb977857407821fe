// The generalised linear models. The predictors are a matrix with a row a case, or one row for all.

#include <fmt/format.h>

#include <mchmc/kit/random.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/stan/library/distributions/cases.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// The arguments are the outcomes, the predictors at `x`, an intercept, the slopes, and any scale.
/// All but the predictors and the slopes are a scalar or have an entry a case.
template <class... Values>
Formula regression(int x, Value (*density)(const Values&...)) {
  return [=](const Call& call) -> Quantity {
    const int slopes = x + 2;
    require_equal_widths(call, x, slopes);
    const int last = call.count() - 1 == slopes ? x + 1 : slopes + 1;
    if (count_of_cases(call, {{0, 0}, {x - 1, 0}, {x, 1}, {x + 1, 0}, {last, 0}}) == 0) {
      return 0;
    }
    require_finite_from(0, call);
    return mchmc::sum(with_values<sizeof...(Values)>(call.values(), density));
  };
}

Quantity bernoulli_regression_draws(const Call& call) {
  require_equal_widths(call, 0, 2);
  const int cases = count_of_cases(call, {{0, 1}, {1, 0}});
  if (cases == 0) {
    return Quantity::filled(0, {0});
  }
  const Value rows = in_each_row(call[0], {cases, call.shape(0).back()});
  return bernoulli_logit_glm_rng(rows, call[1], call[2]);
}

}  // namespace

void add_regressions(Library& library) {
  const auto signature = [](const char* outcomes, const char* scale = "") {
    return fmt::format("real({}, matrix|row_vector, real|vector, vector{})", outcomes, scale);
  };
  library.add("normal_id_glm_lpdf",
              {signature("real|vector", ", real|vector"), regression(1, &normal_id_glm_lpdf<>)});
  library.add("bernoulli_logit_glm_lpmf",
              {signature("ints"), regression(1, &bernoulli_logit_glm_lpmf<>)});
  library.add("binomial_logit_glm_lpmf",
              {signature("ints, ints"), regression(2, &binomial_logit_glm_lpmf<>)});
  library.add("poisson_log_glm_lpmf", {signature("ints"), regression(1, &poisson_log_glm_lpmf<>)});
  library.add("neg_binomial_2_log_glm_lpmf",
              {signature("ints", ", real|vector"), regression(1, &neg_binomial_2_log_glm_lpmf<>)});
  add_random_function(library, "bernoulli_logit_glm_rng",
                      {"int[](matrix|row_vector, vector, vector)", bernoulli_regression_draws});
}

}  // namespace mchmc::detail::stan::distributions
