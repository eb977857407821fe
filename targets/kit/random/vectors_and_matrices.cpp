// The random functions that give correlated vectors, and positive definite matrices.

#include <mchmc/kit/random.hpp>

#include <fmt/format.h>

#include <mchmc/kit/algebra.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/random/arguments.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The shape of a result with this mean, which may also be one scalar for all entries.
std::vector<int> shape_for_mean(const RandomArguments& given, const Value& mean,
                                const Value& factor) {
  if (mean.shape().empty()) {
    return {factor.rows()};
  }
  if (mean.shape().size() > 2 || mean.shape().back() != factor.rows()) {
    given.refuse(fmt::format("{} cannot be the centre for {}", describe(mean), describe(factor)));
  }
  return mean.shape();
}

Value multi_normal_variates(const RandomArguments& given, const Value& mean, const Value& factor) {
  const Value offsets = correlated_normals(shape_for_mean(given, mean, factor), factor);
  return given.finite(mean, "the mean") + offsets;
}

/// All entries of a case share one divisor.
Value multi_student_variates(const RandomArguments& given, const Value& degrees,
                             const Value& location, const Value& factor) {
  given.require_scalar(degrees, "the degrees of freedom");
  const std::vector<int> shape = shape_for_mean(given, location, factor);
  const Value offsets = correlated_normals(shape, factor);
  const Value log_divisors = log_student_divisors(
      {offsets.size() / factor.rows()}, given.positive(degrees, "the degrees of freedom"));
  std::vector<int> cases(offsets.size());
  for (int i = 0; i < offsets.size(); ++i) {
    cases[i] = i / factor.rows();
  }
  const Value stretches = gathered(exp(-log_divisors), std::move(cases), shape);
  return given.finite(location, "the location") + offsets * stretches;
}

/// Bartlett's triangle A has normals below its diagonal, and roots of χ² on it. If their degrees
/// of freedom fall from ν, A·Aᵀ is a Wishart variate of unit scale. If they rise to ν, Aᵀ·A is.
enum class BartlettDegrees { kFalling, kRising };

Value bartlett_triangle(int size, const Value& degrees, BartlettDegrees order) {
  std::vector<double> lost_degrees(size);
  std::vector<int> places(size_of({size, size}));  // in: a zero, the diagonal, and the normals
  int next_normal = 1 + size;
  for (int row = 0; row < size; ++row) {
    lost_degrees[row] = order == BartlettDegrees::kFalling ? row : size - 1 - row;
    places[row * size + row] = 1 + row;
    for (int column = 0; column < row; ++column) {
      places[row * size + column] = next_normal++;
    }
  }
  const Value log_gammas = log_gamma_variates({size}, (degrees - lost_degrees) / 2);
  const Value diagonal = exp((log_gammas + std::log(2.0)) / 2);
  const Value normals = normal_variates({size * (size - 1) / 2});
  const Value triangle =
      gathered(concatenate({0, diagonal, normals}), std::move(places), {size, size});
  return nan_unless_all(diagonal >= 0, triangle);
}

Value triangle_for_wishart(const RandomArguments& given, const Value& degrees, int size,
                           BartlettDegrees order) {
  given.require_scalar(degrees, "the degrees of freedom");
  const std::string role = fmt::format("the excess of the degrees of freedom over {}", size - 1);
  const Value excess = given.positive(degrees - (size - 1), role.c_str());
  return bartlett_triangle(size, select(excess > 0, degrees, NAN), order);
}

Value wishart_factor(const RandomArguments& given, const Value& degrees, const Value& factor) {
  return matmul(factor,
                triangle_for_wishart(given, degrees, factor.rows(), BartlettDegrees::kFalling));
}

/// L·(Aᵀ·A)⁻¹·Lᵀ has the factor L·A⁻¹.
Value inverse_wishart_factor(const RandomArguments& given, const Value& degrees,
                             const Value& factor) {
  return mdivide_right_tri_low(
      factor, triangle_for_wishart(given, degrees, factor.rows(), BartlettDegrees::kRising));
}

/// The correlations of a Wishart variate with 2η + K − 1 degrees of freedom are LKJ(η).
Value lkj_factor(const RandomArguments& given, const Value& size, const Value& shape) {
  given.require_scalar(size, "the size");
  given.require_scalar(shape, "the shape");
  const int count = size.integer();
  if (count < 1) {
    given.refuse(fmt::format("the size must be at least 1, not {}", count));
  }
  const Value eta = given.positive(shape, "the shape");
  const Value triangle = bartlett_triangle(count, 2 * eta + (count - 1), BartlettDegrees::kFalling);
  std::vector<double> first_row(count);
  first_row[0] = 1;
  std::vector<Value> rows = {first_row};
  for (int row = 1; row < count; ++row) {
    rows.push_back(triangle[row] / sqrt(dot(triangle[row], triangle[row])));
  }
  return select(eta > 0, stack(rows), NAN);
}

Value matrix_with_factor(const Value& factor) {
  return matmul(factor, transpose(factor));
}

}  // namespace

template <class>
Value multi_normal_rng(const Argument& mean, const Argument& covariance) {
  const RandomArguments given("multi_normal_rng");
  return multi_normal_variates(given, mean, given.factor_of(covariance));
}

template <class>
Value multi_normal_cholesky_rng(const Argument& mean, const Argument& factor) {
  const RandomArguments given("multi_normal_cholesky_rng");
  return multi_normal_variates(given, mean, given.factor(factor));
}

// The row z·L⁻¹ has the covariance (L·Lᵀ)⁻¹.
template <class>
Value multi_normal_prec_rng(const Argument& mean, const Argument& precision) {
  const RandomArguments given("multi_normal_prec_rng");
  const Value factor = given.factor_of(precision);
  const Value z = normal_variates(shape_for_mean(given, mean, factor));
  return given.finite(mean, "the mean") + mdivide_right_tri_low(z, factor);
}

template <class>
Value multi_student_t_rng(const Argument& degrees, const Argument& location,
                          const Argument& scale) {
  const RandomArguments given("multi_student_t_rng");
  return multi_student_variates(given, degrees, location, given.factor_of(scale));
}

template <class>
Value multi_student_t_cholesky_rng(const Argument& degrees, const Argument& location,
                                   const Argument& factor) {
  const RandomArguments given("multi_student_t_cholesky_rng");
  return multi_student_variates(given, degrees, location, given.factor(factor));
}

template <class>
Value wishart_rng(const Argument& degrees, const Argument& scale) {
  const RandomArguments given("wishart_rng");
  return matrix_with_factor(wishart_factor(given, degrees, given.factor_of(scale)));
}

template <class>
Value wishart_cholesky_rng(const Argument& degrees, const Argument& factor) {
  const RandomArguments given("wishart_cholesky_rng");
  return wishart_factor(given, degrees, given.factor(factor));
}

template <class>
Value inv_wishart_rng(const Argument& degrees, const Argument& scale) {
  const RandomArguments given("inv_wishart_rng");
  return matrix_with_factor(inverse_wishart_factor(given, degrees, given.factor_of(scale)));
}

template <class>
Value inv_wishart_cholesky_rng(const Argument& degrees, const Argument& factor) {
  const RandomArguments given("inv_wishart_cholesky_rng");
  return inverse_wishart_factor(given, degrees, given.factor(factor));
}

template <class>
Value lkj_corr_rng(const Argument& size, const Argument& shape) {
  const Value matrix = matrix_with_factor(lkj_factor(RandomArguments("lkj_corr_rng"), size, shape));
  // The diagonal takes its first entry, which is exactly 1, so that none varies by rounding.
  std::vector<int> places(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    places[i] = i % (matrix.rows() + 1) == 0 ? 0 : i;
  }
  return gathered(matrix, std::move(places), matrix.shape());
}

template <class>
Value lkj_corr_cholesky_rng(const Argument& size, const Argument& shape) {
  return lkj_factor(RandomArguments("lkj_corr_cholesky_rng"), size, shape);
}

template Value multi_normal_rng<>(const Argument&, const Argument&);
template Value multi_normal_cholesky_rng<>(const Argument&, const Argument&);
template Value multi_normal_prec_rng<>(const Argument&, const Argument&);
template Value multi_student_t_rng<>(const Argument&, const Argument&, const Argument&);
template Value multi_student_t_cholesky_rng<>(const Argument&, const Argument&, const Argument&);
template Value wishart_rng<>(const Argument&, const Argument&);
template Value wishart_cholesky_rng<>(const Argument&, const Argument&);
template Value inv_wishart_rng<>(const Argument&, const Argument&);
template Value inv_wishart_cholesky_rng<>(const Argument&, const Argument&);
template Value lkj_corr_rng<>(const Argument&, const Argument&);
template Value lkj_corr_cholesky_rng<>(const Argument&, const Argument&);

}  // namespace mchmc
