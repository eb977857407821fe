// The multivariate normal and Student's t.

#include <fmt/format.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include <mchmc/kit/multivariate.hpp>
#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/algebra.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/domains.hpp"
#include "targets/kit/multivariate/conditions.hpp"

namespace mchmc {

using namespace detail;

namespace {

constexpr const char* kMultiNormal = "a multivariate normal";

/// y less its mean, if the three shapes fit.
Value residuals_of(const Value& y, const Value& mean, const Value& matrix, const char* family) {
  const int size = y.shape().empty() ? -1 : y.shape().back();
  const bool mean_fits =
      mean.shape().empty() || mean.shape() == std::vector{size} || mean.shape() == y.shape();
  if (y.shape().size() > 2 || matrix.shape() != std::vector{size, size} || !mean_fits) {
    throw InputError(
        fmt::format("{} cannot have {} for y, {} for its mean and {} for its covariance", family,
                    describe(y), describe(mean), describe(matrix)));
  }
  return y - in_each_row(mean, y.shape());
}

/// For each case, its squared distance from the mean in units of the factor.
Value squared_distances(const Value& residuals, const Value& factor) {
  if (residuals.size() == 0) {
    return row_sums(residuals);
  }
  return row_sums(square(solve_rows(factor, Triangle::kLower, residuals)));
}

/// Of independent normals with sd 1, of which the squares have these sums.
Value standard_normal_density(const Value& squares, int size) {
  return -0.5 * squares - size * std::log(2 * std::numbers::pi) / 2;
}

}  // namespace

Value multi_normal_lpdf(const Value& y, const Value& mean, const Value& covariance) {
  const detail::DensityCall call(y);
  return multi_normal_cholesky_lpdf(y, mean, cholesky(covariance));
}

Value multi_normal_cholesky_lpdf(const Value& y, const Value& mean, const Value& factor) {
  const detail::DensityCall call(y);
  const Value residuals = residuals_of(y, mean, factor, kMultiNormal);
  check(diagonal(factor), kPositive, "multi_normal_cholesky_lpdf: the factor's diagonal");
  return standard_normal_density(squared_distances(residuals, factor), factor.rows()) -
         log_diagonal_sum(factor);
}

template <class>
Value multi_normal_prec_lpdf(const Argument& y, const Argument& mean, const Argument& precision) {
  const detail::DensityCall call(y);
  const Value residuals = residuals_of(y, mean, precision, kMultiNormal);
  const auto [factor, rejection] = factored(precision, "multi_normal_prec_lpdf: the precision");
  const Value standardised =
      y.shape().size() == 1 ? matmul(transpose(factor), residuals) : matmul(residuals, factor);
  return standard_normal_density(row_sums(square(standardised)), factor.rows()) +
         (log_diagonal_sum(factor) + rejection);
}

template <class>
Value multi_student_t_cholesky_lpdf(const Argument& y, const Argument& degrees,
                                    const Argument& location, const Argument& factor) {
  const detail::DensityCall call(y);
  const Value residuals = residuals_of(y, location, factor, "a multivariate t");
  require_axes(degrees, 0, "multi_student_t_lpdf, as the degrees of freedom,");
  check(diagonal(factor), kPositive, "multi_student_t_cholesky_lpdf: the factor's diagonal");
  const Value rejection = unless_positive(degrees, "multi_student_t_lpdf: the degrees of freedom");
  const double half_size = factor.rows() / 2.0;
  // ln Γ(ν/2 + k/2) − ln Γ(ν/2) would cancel for large ν, and the beta function does not.
  const Value log_gamma_ratio =
      half_size == 0 ? Value(0) : std::lgamma(half_size) - log_beta(degrees / 2, half_size);
  const Value normaliser =
      log_gamma_ratio - half_size * log(std::numbers::pi * degrees) - log_diagonal_sum(factor);
  const Value log_kernel = log1p(squared_distances(residuals, factor) / degrees);
  return (normaliser + rejection) - (degrees / 2 + half_size) * log_kernel;
}

template <class>
Value multi_student_t_lpdf(const Argument& y, const Argument& degrees, const Argument& location,
                           const Argument& scale) {
  const detail::DensityCall call(y);
  const auto [factor, rejection] = factored(scale, "multi_student_t_lpdf: the scale");
  return multi_student_t_cholesky_lpdf(y, degrees, location, factor) + rejection;
}

template Value multi_normal_prec_lpdf<>(const Argument&, const Argument&, const Argument&);
template Value multi_student_t_cholesky_lpdf<>(const Argument&, const Argument&, const Argument&,
                                               const Argument&);
template Value multi_student_t_lpdf<>(const Argument&, const Argument&, const Argument&,
                                      const Argument&);

}  // namespace mchmc
