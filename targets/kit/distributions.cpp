#include <mchmc/kit/distributions.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/node.hpp"
#include "targets/kit/domains.hpp"

namespace mchmc {

using detail::check;
using detail::describe;
using detail::kPositive;
using detail::log_beta;
using detail::view_of;

Value dirichlet_lpdf(const Value& simplex, const Value& concentration) {
  detail::require_axes(simplex, 1, "dirichlet_lpdf");
  check(simplex, kPositive, "dirichlet_lpdf: the simplex");
  check(concentration, kPositive, "dirichlet_lpdf: the concentration");
  if (is_constant(view_of(simplex)) && std::abs(sum(simplex).number() - 1) > 1e-6) {
    throw InputError(fmt::format("dirichlet_lpdf: {} must sum to 1, not {}", describe(simplex),
                                 sum(simplex).number()));
  }
  const Value each = concentration + std::vector<double>(simplex.size());
  // The multivariate beta function is a product of ordinary ones, of each entry and those before.
  const int later = std::max(simplex.size() - 1, 0);
  const Value log_betas = log_beta(cumulative_sum(each).head(later), each.tail(later));
  const Value density = sum((each - 1) * log(simplex)) - sum(log_betas);
  // The margin is wide enough for the rounding of a long sum in float.
  return density + select(abs(sum(simplex) - 1) > 1e-3, -HUGE_VAL, 0);
}

Value multi_normal_lpdf(const Value& y, const Value& mean, const Value& covariance) {
  return multi_normal_cholesky_lpdf(y, mean, cholesky(covariance));
}

// Forward substitution: each coordinate is normal, given those before it.
Value multi_normal_cholesky_lpdf(const Value& y, const Value& mean, const Value& factor) {
  const int size = y.shape().empty() ? -1 : y.shape().back();
  const bool mean_fits =
      mean.shape().empty() || mean.shape() == std::vector{size} || mean.shape() == y.shape();
  if (y.shape().size() > 2 || factor.shape() != std::vector{size, size} || !mean_fits) {
    throw InputError(fmt::format(
        "a multivariate normal cannot have {} for y, {} for its mean and {} for its covariance",
        describe(y), describe(mean), describe(factor)));
  }
  const auto coordinate = [](const Value& value, int k) {
    return value.shape().empty() ? value : (value.shape().size() == 1 ? value[k] : value.column(k));
  };
  std::vector<Value> standardised;
  Value density = 0;
  for (int k = 0; k < size; ++k) {
    Value expected = coordinate(mean, k);
    for (int j = 0; j < k; ++j) {
      expected += factor(k, j) * standardised[j];
    }
    standardised.push_back((coordinate(y, k) - expected) / factor(k, k));
    density += normal_lpdf(coordinate(y, k), expected, factor(k, k));
  }
  return density;
}

}  // namespace mchmc
