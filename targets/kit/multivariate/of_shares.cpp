// Distributions of shares, and of counts that are split by them.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include <mchmc/kit/multivariate.hpp>
#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/distributions/requirements.hpp"
#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The argument must have y's shape, or that of one of its rows.
void require_row_for_cases(const Value& y, const Value& argument, const char* function) {
  require_rows(y, function);
  if (argument.shape() != y.shape() && argument.shape() != std::vector{y.shape().back()}) {
    throw InputError(
        fmt::format("{} cannot combine {} with {}", function, describe(y), describe(argument)));
  }
}

/// ln ΠΓ(aₖ) − ln Γ(Σaₖ) of each row. It is a product of ordinary beta functions, of each entry and
/// the sum of those before, and these do not cancel.
Value log_multivariate_beta(const Value& a) {
  const int later = std::max(a.shape().back() - 1, 0);
  const Value sums_before = part_of_rows(cumulative_rows(a), 0, later);
  return row_sums(log_beta(sums_before, part_of_rows(a, std::min(later, 1), later)));
}

Value multinomial_density(const Value& y, const Value& log_shares, const char* function) {
  require_row_for_cases(y, log_shares, function);
  const Value rejection = unless_counts(y, fmt::format("{}: y", function));
  const Value log_ways = lgamma(row_sums(y) + 1) - row_sums(lgamma(y + 1));
  // A share may be 0 where nothing was counted.
  const Value counted = select(y > 0, in_each_row(log_shares, y.shape()), 0);
  return row_sums(y * counted) + (log_ways + rejection);
}

}  // namespace

Value dirichlet_lpdf(const Value& simplex, const Value& concentration) {
  const detail::DensityCall call(simplex);
  require_rows(simplex, "dirichlet_lpdf");
  const Value each = concentration.shape().empty()
                         ? rep_vector(concentration, simplex.shape().back())
                         : concentration;
  require_row_for_cases(simplex, each, "dirichlet_lpdf");
  check(simplex, kNotNegative, "dirichlet_lpdf: the simplex");
  const Value rejection = unless_positive(concentration, "dirichlet_lpdf: the concentration") +
                          unless_simplex(simplex, "dirichlet_lpdf");
  const Value log_kernel =
      row_sums(log_of_power(log(simplex), in_each_row(each - 1, simplex.shape())));
  return log_kernel - log_multivariate_beta(each) + rejection;
}

template <class>
Value multinomial_lpmf(const Argument& y, const Argument& shares) {
  const detail::DensityCall call(y);
  require_rows(shares, "multinomial_lpmf");
  const Value rejection = unless_simplex(shares, "multinomial_lpmf: the shares");
  return multinomial_density(y, log(shares), "multinomial_lpmf") + rejection;
}

template <class>
Value multinomial_logit_lpmf(const Argument& y, const Argument& logits) {
  const detail::DensityCall call(y);
  require_rows(logits, "multinomial_logit_lpmf");
  return multinomial_density(y, log_softmax(logits), "multinomial_logit_lpmf");
}

template Value multinomial_lpmf<>(const Argument&, const Argument&);
template Value multinomial_logit_lpmf<>(const Argument&, const Argument&);

}  // namespace mchmc
