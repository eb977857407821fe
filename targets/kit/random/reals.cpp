// The random functions that give real numbers.

#include <mchmc/kit/random.hpp>

#include <numbers>

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/random/arguments.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value exponential_variates(const std::vector<int>& shape) {
  return -log(uniform_variates(shape));
}

Value placed_variates(const char* function, const Value& location, const Value& scale,
                      const Value& variates) {
  const RandomArguments given(function);
  const Value centre = given.finite(location, "the location");
  return centre + given.positive(scale, "the scale") * variates;
}

}  // namespace

template <class>
Value std_normal_rng() {
  return normal_variates({});
}

template <class>
Value normal_rng(const Argument& mean, const Argument& sd) {
  return placed_variates("normal_rng", mean, sd, normal_variates(joint_shape({mean, sd})));
}

template <class>
Value lognormal_rng(const Argument& log_mean, const Argument& log_sd) {
  const Value z = normal_variates(joint_shape({log_mean, log_sd}));
  return exp(placed_variates("lognormal_rng", log_mean, log_sd, z));
}

template <class>
Value student_t_rng(const Argument& degrees, const Argument& location, const Argument& scale) {
  const RandomArguments given("student_t_rng");
  const std::vector<int> shape = joint_shape({degrees, location, scale});
  const Value z = normal_variates(shape);
  const Value log_divisor =
      log_student_divisors(shape, given.positive(degrees, "the degrees of freedom"));
  return placed_variates("student_t_rng", location, scale, z * exp(-log_divisor));
}

template <class>
Value cauchy_rng(const Argument& location, const Argument& scale) {
  const Value angle = std::numbers::pi * uniform_variates(joint_shape({location, scale}));
  return placed_variates("cauchy_rng", location, scale, cos(angle) / sin(angle));
}

template <class>
Value double_exponential_rng(const Argument& location, const Argument& scale) {
  const Value u = uniform_variates(joint_shape({location, scale}));
  return placed_variates("double_exponential_rng", location, scale,
                         select(u < 0.5, log(2 * u), -log(2 * (1 - u))));
}

template <class>
Value logistic_rng(const Argument& location, const Argument& scale) {
  return placed_variates("logistic_rng", location, scale,
                         logistic_variates(joint_shape({location, scale})));
}

template <class>
Value gumbel_rng(const Argument& location, const Argument& scale) {
  const Value wait = exponential_variates(joint_shape({location, scale}));
  return placed_variates("gumbel_rng", location, scale, -log(wait));
}

// A normal is kept where another lies below its multiple, and is mirrored elsewhere.
template <class>
Value skew_normal_rng(const Argument& location, const Argument& scale, const Argument& slant) {
  const RandomArguments given("skew_normal_rng");
  const std::vector<int> shape = joint_shape({location, scale, slant});
  const Value z = normal_variates(shape);
  const Value other = normal_variates(shape);
  const Value limit = given.finite(slant, "the slant") * z;
  return placed_variates("skew_normal_rng", location, scale,
                         select(other < limit, z, select(other >= limit, -z, NAN)));
}

template <class>
Value von_mises_rng(const Argument& location, const Argument& concentration) {
  const RandomArguments given("von_mises_rng");
  const Value keys = random_keys(joint_shape({location, concentration}));
  const Value angle = applied<primitive::VonMisesVariate>(
      keys, given.not_negative(concentration, "the concentration"));
  return given.finite(location, "the location") + angle;
}

template <class>
Value uniform_rng(const Argument& low, const Argument& high) {
  const RandomArguments given("uniform_rng");
  const Value width = given.positive(high - low, "the high bound less the low one");
  return low + width * uniform_variates(width.shape());
}

template <class>
Value exponential_rng(const Argument& rate) {
  const RandomArguments given("exponential_rng");
  return exponential_variates(rate.shape()) / given.positive(rate, "the rate");
}

template <class>
Value gamma_rng(const Argument& shape, const Argument& rate) {
  const RandomArguments given("gamma_rng");
  const Value log_gamma =
      log_gamma_variates(joint_shape({shape, rate}), given.positive(shape, "the shape"));
  return exp(log_gamma - log(given.positive(rate, "the rate")));
}

template <class>
Value inv_gamma_rng(const Argument& shape, const Argument& scale) {
  const RandomArguments given("inv_gamma_rng");
  const Value log_gamma =
      log_gamma_variates(joint_shape({shape, scale}), given.positive(shape, "the shape"));
  return exp(log(given.positive(scale, "the scale")) - log_gamma);
}

template <class>
Value chi_square_rng(const Argument& degrees) {
  const RandomArguments given("chi_square_rng");
  const Value half = given.positive(degrees, "the degrees of freedom") / 2;
  return 2 * exp(log_gamma_variates(half.shape(), half));
}

template <class>
Value weibull_rng(const Argument& shape, const Argument& scale) {
  const RandomArguments given("weibull_rng");
  const Value wait = exponential_variates(joint_shape({shape, scale}));
  const Value factor = exp(log(wait) / given.positive(shape, "the shape"));
  return given.positive(scale, "the scale") * factor;
}

template <class>
Value pareto_rng(const Argument& minimum, const Argument& shape) {
  const RandomArguments given("pareto_rng");
  const Value wait = exponential_variates(joint_shape({minimum, shape}));
  const Value factor = exp(wait / given.positive(shape, "the shape"));
  return given.positive(minimum, "the minimum") * factor;
}

template <class>
Value beta_rng(const Argument& a, const Argument& b) {
  return beta_variates(RandomArguments("beta_rng"), joint_shape({a, b}), a, b);
}

template Value std_normal_rng<>();
template Value normal_rng<>(const Argument&, const Argument&);
template Value lognormal_rng<>(const Argument&, const Argument&);
template Value student_t_rng<>(const Argument&, const Argument&, const Argument&);
template Value cauchy_rng<>(const Argument&, const Argument&);
template Value double_exponential_rng<>(const Argument&, const Argument&);
template Value logistic_rng<>(const Argument&, const Argument&);
template Value gumbel_rng<>(const Argument&, const Argument&);
template Value skew_normal_rng<>(const Argument&, const Argument&, const Argument&);
template Value von_mises_rng<>(const Argument&, const Argument&);
template Value uniform_rng<>(const Argument&, const Argument&);
template Value exponential_rng<>(const Argument&);
template Value gamma_rng<>(const Argument&, const Argument&);
template Value inv_gamma_rng<>(const Argument&, const Argument&);
template Value chi_square_rng<>(const Argument&);
template Value weibull_rng<>(const Argument&, const Argument&);
template Value pareto_rng<>(const Argument&, const Argument&);
template Value beta_rng<>(const Argument&, const Argument&);

}  // namespace mchmc
