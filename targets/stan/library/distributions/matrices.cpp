// The distributions of covariance and correlation matrices, and of their Cholesky factors.

#include <numbers>

#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/random.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/kit/multivariate/of_matrices.hpp"
#include "targets/stan/library/distributions/cases.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

template <class... Values>
Formula density_of_matrix(Value (*density)(const Values&...)) {
  return [=](const Call& call) {
    require_order(call, 0, call.shape(0).front());
    require_finite_from(0, call);
    return with_values<sizeof...(Values)>(call.values(), density);
  };
}

/// The Jacobian of L·Lᵀ has twice each diagonal entry, and it again for every row below it.
Formula wishart_density_of_factor(Wishart kind, const char* name) {
  return [=](const Call& call) {
    const int order = call.shape(0).front();
    require_order(call, 0, order);
    require_order(call, 2, order);
    require_finite_from(0, call);
    const Value rejection =
        unless_cholesky_factor(call[0], "y") + unless_cholesky_factor(call[2], "the scale");
    const Value log_jacobian = order * std::numbers::ln2 + log_diagonal_sum(call[0]) +
                               log_jacobian_of_correlation_factor(call[0]);
    return wishart_density(kind, call[0], call[1], call[2], name) + log_jacobian + rejection;
  };
}

/// Stan does not test the lengths of the rows, and takes the first entry for 1.
Value lkj_density_of_factor(const Value& given, const Value& shape) {
  const Value rejection = unless_cholesky_factor(given, "the factor");
  const Value factor =
      rearranged(concatenate({1, given}), given.shape(), [](int i) { return i == 0 ? 0 : i + 1; });
  return lkj_density(factor, shape, "lkj_corr_cholesky_lpdf") +
         log_jacobian_of_correlation_factor(factor) + rejection;
}

/// The sds are lognormal, and the correlations are LKJ. Stan adds no Jacobian for the change to
/// the covariance.
Value lkj_covariance_density(const Value& y, const Value& log_mean, const Value& log_sd,
                             const Value& shape) {
  const auto [factor, rejection] = factored(y, "y");
  const Value sds = sqrt(diagonal(y));
  const Value of_correlations =
      lkj_density(diag_pre_multiply(1 / sds, factor), shape, "lkj_cov_lpdf");
  return mchmc::sum(lognormal_lpdf(sds, log_mean, log_sd)) + of_correlations + rejection;
}

Formula wishart_draw(OfTwo* draw, Value (*guard)(const Value&, const std::string&)) {
  return [=](const Call& call) {
    require_order(call, 1, call.shape(1).front());
    const Value rejection = guard(call[1], "the scale");
    return draw(call[0], call[1]) + rejection;
  };
}

Formula lkj_draw(OfTwo* draw) {
  return [=](const Call& call) { return draw(call.integer(0), call[1]); };
}

}  // namespace

void add_matrix_families(Library& library) {
  const char* of_wishart = "real(matrix, real, matrix)";
  library.add("wishart_lpdf", {of_wishart, density_of_matrix(&wishart_lpdf<>)});
  library.add("inv_wishart_lpdf", {of_wishart, density_of_matrix(&inv_wishart_lpdf<>)});
  library.add("wishart_cholesky_lpdf",
              {of_wishart, wishart_density_of_factor(Wishart::kPlain, "wishart_cholesky_lpdf")});
  library.add(
      "inv_wishart_cholesky_lpdf",
      {of_wishart, wishart_density_of_factor(Wishart::kInverse, "inv_wishart_cholesky_lpdf")});

  const char* of_scale = "matrix(real, matrix)";
  add_random_function(library, "wishart_rng",
                      {of_scale, wishart_draw(wishart_rng<>, unless_symmetric)});
  add_random_function(library, "inv_wishart_rng",
                      {of_scale, wishart_draw(inv_wishart_rng<>, unless_symmetric)});
  add_random_function(library, "wishart_cholesky_rng",
                      {of_scale, wishart_draw(wishart_cholesky_rng<>, unless_lower_triangular)});
  add_random_function(
      library, "inv_wishart_cholesky_rng",
      {of_scale, wishart_draw(inv_wishart_cholesky_rng<>, unless_lower_triangular)});

  library.add("lkj_corr_lpdf", {"real(matrix, real)", density_of_matrix(&lkj_corr_lpdf<>)});
  library.add("lkj_corr_cholesky_lpdf",
              {"real(matrix, real)", density_of_matrix(lkj_density_of_factor)});
  library.add("lkj_cov_lpdf", {"real(matrix, real|vector, real|vector, real)",
                               density_of_matrix(lkj_covariance_density)});
  add_random_function(library, "lkj_corr_rng", {"matrix(int, real)", lkj_draw(lkj_corr_rng<>)});
  add_random_function(library, "lkj_corr_cholesky_rng",
                      {"matrix(int, real)", lkj_draw(lkj_corr_cholesky_rng<>)});
}

}  // namespace mchmc::detail::stan::distributions
