// Distributions of covariance and correlation matrices.

#include "targets/kit/multivariate/of_matrices.hpp"
#include "targets/compiler/graph/density_call.hpp"

#include <fmt/format.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include <mchmc/kit/multivariate.hpp>
#include "targets/kit/algebra.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/domains.hpp"
#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The trace of A⁻¹·B, from the Cholesky factors of the two.
Value trace_of_ratio(const Value& a_factor, const Value& b_factor) {
  return dot_self(solve_rows(a_factor, Triangle::kLower, transpose(b_factor)));
}

Value wishart_of_matrices(Wishart kind, const Value& y, const Value& degrees, const Value& scale,
                          const std::string& function) {
  const Factored of_y = factored(y, function + ": y");
  const Factored of_scale = factored(scale, function + ": the scale");
  if (y.shape() != scale.shape() || !degrees.shape().empty()) {
    throw InputError(
        fmt::format("{} cannot have {} for y, {} for its degrees of freedom and {} for its scale",
                    function, describe(y), describe(degrees), describe(scale)));
  }
  return wishart_density(kind, of_y.factor, degrees, of_scale.factor, function) + of_y.rejection +
         of_scale.rejection;
}

}  // namespace

Value detail::wishart_density(Wishart kind, const Value& y_factor, const Value& degrees,
                              const Value& scale_factor, const std::string& function) {
  const int size = y_factor.rows();
  const Value has_enough_degrees = unless_positive(
      degrees - (size - 1), fmt::format("{}: the degrees of freedom less {}", function, size - 1));
  const Value log_multivariate_gamma =
      size * (size - 1.0) / 4 * std::log(std::numbers::pi) +
      mchmc::sum(lgamma((degrees - detail::counting_from(0, size)) / 2));
  const Value normaliser =
      -degrees * (size * std::numbers::ln2 / 2) - log_multivariate_gamma + has_enough_degrees;
  // The inverse has y and the scale in each other's places.
  const Value& above = kind == Wishart::kPlain ? y_factor : scale_factor;
  const Value& below = kind == Wishart::kPlain ? scale_factor : y_factor;
  return normaliser + degrees * (log_diagonal_sum(above) - log_diagonal_sum(below)) -
         (size + 1) * log_diagonal_sum(y_factor) - trace_of_ratio(below, above) / 2;
}

// The normaliser is the product of π^(k/2)·Γ(η + (K − 1 − k)/2)/Γ(η + (K − 1)/2) for k from 1 to
// K − 1. As beta functions, these ratios do not cancel for large η.
Value detail::lkj_density(const Value& factor, const Value& shape, const std::string& function) {
  require_axes(shape, 0, function + ", as the shape,");
  const Value rejection = unless_positive(shape, function + ": the shape");
  const int last = std::max(factor.rows() - 1, 0);
  const Value halves = (detail::counting_from(0, last) + 1) / 2;
  const Value log_factors = halves * std::log(std::numbers::pi) - lgamma(halves) +
                            log_beta(shape + (last / 2.0 - halves), halves);
  return 2 * (shape - 1) * log_diagonal_sum(factor) - mchmc::sum(log_factors) + rejection;
}

Value detail::log_jacobian_of_correlation_factor(const Value& factor) {
  const Value rows_below = (factor.rows() - 1) - detail::counting_from(0, factor.rows());
  return dot(rows_below, log(diagonal(factor)));
}

template <class>
Value wishart_lpdf(const Argument& y, const Argument& degrees, const Argument& scale) {
  const detail::DensityCall call(y);
  return wishart_of_matrices(Wishart::kPlain, y, degrees, scale, "wishart_lpdf");
}

template <class>
Value inv_wishart_lpdf(const Argument& y, const Argument& degrees, const Argument& scale) {
  const detail::DensityCall call(y);
  return wishart_of_matrices(Wishart::kInverse, y, degrees, scale, "inv_wishart_lpdf");
}

template <class>
Value lkj_corr_lpdf(const Argument& correlation, const Argument& shape) {
  const detail::DensityCall call(correlation);
  const std::string role = "lkj_corr_lpdf: the correlation";
  const auto [factor, rejection] = factored(correlation, role);
  return lkj_density(factor, shape, "lkj_corr_lpdf") + rejection +
         unless_unit_diagonal(correlation, role);
}

template <class>
Value lkj_corr_cholesky_lpdf(const Argument& factor, const Argument& shape) {
  const detail::DensityCall call(factor);
  require_square(factor, "lkj_corr_cholesky_lpdf");
  const Value rejection = unless_correlation_factor(factor, "lkj_corr_cholesky_lpdf: the factor");
  return lkj_density(factor, shape, "lkj_corr_cholesky_lpdf") +
         log_jacobian_of_correlation_factor(factor) + rejection;
}

template Value wishart_lpdf<>(const Argument&, const Argument&, const Argument&);
template Value inv_wishart_lpdf<>(const Argument&, const Argument&, const Argument&);
template Value lkj_corr_lpdf<>(const Argument&, const Argument&);
template Value lkj_corr_cholesky_lpdf<>(const Argument&, const Argument&);

}  // namespace mchmc
