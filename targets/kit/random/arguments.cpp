#include "targets/kit/random/arguments.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/domains.hpp"

namespace mchmc::detail {
namespace {

/// How far from 1 the sum of chances may be.
constexpr double kSlackOfChances = 1e-6;

}  // namespace

std::string RandomArguments::subject(const char* role) const {
  return fmt::format("{}: {}", function_, role);
}

void RandomArguments::refuse(const std::string& cause) const {
  throw InputError(subject(cause.c_str()));
}

Value RandomArguments::finite(const Value& value, const char* role) const {
  check(value, kFiniteNumber, subject(role).c_str());
  return select(abs(value) < HUGE_VAL, value, NAN);
}

Value RandomArguments::positive(const Value& value, const char* role) const {
  check(value, kPositive, subject(role).c_str());
  return select(value > 0, finite(value, role), NAN);
}

Value RandomArguments::not_negative(const Value& value, const char* role) const {
  check(value, kNotNegative, subject(role).c_str());
  return select(value >= 0, finite(value, role), NAN);
}

// The binomial primitive itself gives NaN for a wrong chance or count.
Value RandomArguments::chance(const Value& value, const char* role) const {
  check(value, kProbability, subject(role).c_str());
  return value;
}

Value RandomArguments::count(const Value& value, const char* role) const {
  check(value, kCount, subject(role).c_str());
  return finite(value, role);
}

Value RandomArguments::logit(const Value& value, const char* role) const {
  check(value, kAnyNumber, subject(role).c_str());
  return value;
}

Value RandomArguments::simplex(const Value& value) const {
  const Value total = sum(not_negative(value, "the chances"));
  if (is_constant(view_of(total)) && std::abs(total.number() - 1) > kSlackOfChances) {
    refuse(fmt::format("the chances must sum to 1, not {}", total.number()));
  }
  return select(abs(total - 1) <= kSlackOfChances, value, NAN);
}

void RandomArguments::require_square(const Value& matrix) const {
  if (matrix.shape().size() != 2 || matrix.rows() != matrix.columns() || matrix.size() == 0) {
    refuse("it needs a square matrix, not " + describe(matrix));
  }
}

Value RandomArguments::factor(const Value& value) const {
  require_square(value);
  const int size = value.rows();
  std::vector<int> diagonal(size);
  std::vector<double> is_lower(value.size());
  for (int row = 0; row < size; ++row) {
    diagonal[row] = row * size + row;
    for (int column = 0; column <= row; ++column) {
      is_lower[row * size + column] = 1;
    }
  }
  const Value lower =
      finite(select(constant(std::move(is_lower), value.shape()) > 0, value, 0), "the factor");
  const Value pivots =
      positive(gathered(lower, std::move(diagonal), {size}), "the diagonal of the factor");
  return nan_unless_all(concatenate({pivots, abs(lower) + 1}) > 0, lower);
}

Value RandomArguments::factor_of(const Value& matrix) const {
  require_square(matrix);
  return factor(cholesky(matrix));
}

void RandomArguments::require_cases(const Value& value, const char* role) const {
  const std::vector<int>& shape = value.shape();
  if (shape.empty() || shape.size() > 2 || shape.back() == 0) {
    refuse(fmt::format("{} must be a vector with entries, or a matrix with one in each row, not {}",
                       role, describe(value)));
  }
}

void RandomArguments::require_scalar(const Value& value, const char* role) const {
  if (!value.shape().empty()) {
    refuse(fmt::format("{} must be a scalar, not {}", role, describe(value)));
  }
}

Value nan_unless_all(const Condition& condition, const Value& value) {
  return select(sum(select(condition, 0, 1)) > 0, NAN, value);
}

std::vector<int> joint_shape(std::initializer_list<Value> values) {
  for (const Value& value : values) {
    if (!value.shape().empty()) {
      return value.shape();
    }
  }
  return {};
}

Value uniform_variates(const std::vector<int>& shape) {
  return applied<primitive::UniformVariate>(random_keys(shape));
}

Value normal_variates(const std::vector<int>& shape) {
  return applied<primitive::NormalVariate>(random_keys(shape));
}

Value correlated_normals(const std::vector<int>& shape, const Value& factor) {
  const Value z = normal_variates(shape);
  return shape.size() == 1 ? matmul(factor, z) : transpose(matmul(factor, transpose(z)));
}

Value exponential_variates(const std::vector<int>& shape) {
  return -mchmc::log(uniform_variates(shape));
}

Value logistic_variates(const std::vector<int>& shape) {
  const Value u = uniform_variates(shape);
  return log(u) - log1p(-u);
}

Value log_gamma_variates(const std::vector<int>& shape, const Value& gamma_shape) {
  return applied<primitive::LogOfGammaVariate>(random_keys(shape), gamma_shape);
}

Value log_student_divisors(const std::vector<int>& shape, const Value& degrees) {
  return (log_gamma_variates(shape, degrees / 2) - log(degrees / 2)) / 2;
}

// The share of the first of two gamma variates in their sum.
Value beta_variates(const RandomArguments& given, const std::vector<int>& shape, const Value& a,
                    const Value& b) {
  const Value log_first = log_gamma_variates(shape, given.positive(a, "a"));
  const Value log_second = log_gamma_variates(shape, given.positive(b, "b"));
  return inv_logit(log_first - log_second);
}

Value binomial_variates(const Value& trials, const Value& chance) {
  return applied<primitive::BinomialVariate>(random_keys(joint_shape({trials, chance})), trials,
                                             chance);
}

Value placed_variates(const RandomArguments& given, const Value& location, const Value& scale,
                      const Value& variates) {
  const Value centre = given.finite(location, "the location");
  return centre + given.positive(scale, "the scale") * variates;
}

}  // namespace mchmc::detail
