// The distributions of a vector of reals: the elliptical ones, and Dirichlet's.

#include <fmt/format.h>

#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/random.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/multivariate/conditions.hpp"
#include "targets/stan/library/distributions/cases.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// What Stan asks of a matrix of which the kit reads the lower triangle alone, as a term that is 0
/// or NaN.
using MatrixGuard = Value (*)(const Value&);

Value unless_covariance(const Value& matrix) {
  return unless_symmetric(matrix, "the covariance");
}

Value unless_factor(const Value& matrix) {
  return unless_lower_triangular(matrix, "the factor");
}

Value no_further_guard(const Value& /*matrix*/) {
  return 0;
}

/// The call with a variate for each case, where one stood against an array in the other argument.
std::vector<Quantity> with_variate_for_each_case(const Call& call, int other) {
  std::vector<Quantity> arguments = call.arguments;
  if (call.shape(0).size() < call.shape(other).size()) {
    arguments[0] = in_each_row(call[0], call.shape(other));
  }
  return arguments;
}

/// The last two arguments are the location and the matrix.
template <class... Values>
Formula elliptical_density(Value (*density)(const Values&...), MatrixGuard guard) {
  return [=](const Call& call) -> Quantity {
    const int matrix = call.count() - 1;
    const int location = matrix - 1;
    if (count_of_cases(call, {{0, 1}, {location, 1}}) == 0) {
      return 0;
    }
    require_equal_widths(call, 0, location);
    require_order(call, matrix, call.shape(0).back());
    require_finite_from(1, call);
    const Value rejection = guard(call[matrix]);
    const Call of_rows = {with_variate_for_each_case(call, location), call.types, call.effects};
    return mchmc::sum(with_values<sizeof...(Values)>(of_rows.values(), density)) + rejection;
  };
}

template <class... Values>
Formula elliptical_draws(Value (*draw)(const Values&...), MatrixGuard guard) {
  return [=](const Call& call) -> Quantity {
    const int matrix = call.count() - 1;
    const std::vector<int>& shape = call.shape(matrix - 1);
    if (size_of(shape) == 0) {
      return Quantity::filled(0, shape);
    }
    require_order(call, matrix, shape.back());
    const Value rejection = guard(call[matrix]);
    return with_values<sizeof...(Values)>(call.values(), draw) + rejection;
  };
}

/// Stan multiplies by the whole matrix, which may be singular.
Value normals_of_any_factor(const Value& mean, const Value& factor) {
  const RandomArguments given("multi_normal_cholesky_rng");
  return given.finite(mean, "the mean") + correlated_normals(mean.shape(), factor);
}

/// Row i of y is normal about 0, with the covariance over weight i.
Formula gaussian_processes(Value (*density)(const Value&, const Value&, const Value&),
                           MatrixGuard guard) {
  return [=](const Call& call) -> Quantity {
    const int outputs = count_of_cases(call, {{0, 1}, {2, 0}});
    const int points = call.shape(0).back();
    require_order(call, 1, points);
    if (outputs == 0) {
      return 0;
    }
    require_finite_from(0, call);
    const Value rejection = guard(call[1]) + unless_positive(call[2], "the weights");
    const Value scaled = diag_pre_multiply(sqrt(call[2]), call[0]);
    return mchmc::sum(density(scaled, 0, call[1]) + points / 2.0 * log(call[2])) + rejection;
  };
}

Quantity dirichlet_density(const Call& call) {
  if (count_of_cases(call, {{0, 1}, {1, 1}}) == 0) {
    return 0;
  }
  require_equal_widths(call, 0, 1);
  require_finite_from(1, call);
  return mchmc::sum(dirichlet_lpdf(with_variate_for_each_case(call, 1)[0].value(), call[1]));
}

}  // namespace

void add_vector_families(Library& library) {
  const char* of_normal = "real(vectors, vectors, matrix)";
  library.add("multi_normal_lpdf",
              {of_normal, elliptical_density(multi_normal_lpdf, unless_covariance)});
  library.add("multi_normal_cholesky_lpdf",
              {of_normal, elliptical_density(multi_normal_cholesky_lpdf, no_further_guard)});
  library.add("multi_normal_prec_lpdf",
              {of_normal, elliptical_density(&multi_normal_prec_lpdf<>, no_further_guard)});
  const char* of_student = "real(vectors, real, vectors, matrix)";
  library.add("multi_student_t_lpdf",
              {of_student, elliptical_density(&multi_student_t_lpdf<>, no_further_guard)});
  library.add("multi_student_t_cholesky_lpdf",
              {of_student, elliptical_density(&multi_student_t_cholesky_lpdf<>, unless_factor)});

  const auto add_draws = [&](const char* name, const char* degrees, Formula formula) {
    add_random_function(library, name,
                        {fmt::format("vector({0}vector|row_vector, matrix); "
                                     "vector[]({0}vector[]|row_vector[], matrix)",
                                     degrees),
                         std::move(formula)});
  };
  add_draws("multi_normal_rng", "", elliptical_draws(&multi_normal_rng<>, unless_covariance));
  add_draws("multi_normal_cholesky_rng", "",
            elliptical_draws(normals_of_any_factor, no_further_guard));
  add_draws("multi_student_t_rng", "real, ",
            elliptical_draws(&multi_student_t_rng<>, unless_covariance));
  add_draws("multi_student_t_cholesky_rng", "real, ",
            elliptical_draws(&multi_student_t_cholesky_rng<>, unless_factor));

  const char* of_processes = "real(matrix, matrix, vector)";
  library.add("multi_gp_lpdf",
              {of_processes, gaussian_processes(multi_normal_lpdf, unless_covariance)});
  library.add("multi_gp_cholesky_lpdf",
              {of_processes, gaussian_processes(multi_normal_cholesky_lpdf, unless_factor)});

  library.add("dirichlet_lpdf", {"real(vectors, vectors)", dirichlet_density});
  add_random_function(library, "dirichlet_rng",
                      {"vector(vector)", [](const Call& call) { return dirichlet_rng(call[0]); }});
}

}  // namespace mchmc::detail::stan::distributions
