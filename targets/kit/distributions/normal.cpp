// The normal distribution, and its close relatives.

#include <numbers>

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value student_t_log_peak(const Value& degrees) {
  return -log_beta(degrees / 2, 0.5) - log(degrees) / 2;
}

Value std_normal_density(Requirements& /*needs*/, const Value& y) {
  return normal_lpdf(y, 0, 1);
}

Value std_normal_tail(Requirements& /*needs*/, Tail tail, const Value& y) {
  return applied<primitive::LogPhi>(mirrored_for(tail, y));
}

Value std_normal_draw(const RandomArguments& /*given*/) {
  return normal_variates({});
}

const Family& kStdNormalFamily = registered(
    {"std_normal", "reals", std_normal_density, tails_from(std_normal_tail), std_normal_draw});

Value normal_density(Requirements& needs, const Value& y, const Value& mean, const Value& sd) {
  needs.of_constant(sd, kPositive, "the sd");
  const Value exponent = applied<primitive::NormalExponent>(y, mean, 1 / sd);
  return exponent - (log(sd) + primitive::kHalfLogTwoPi<double>);
}

Value normal_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                  const Value& sd) {
  needs.positive(sd, "the sd");
  return std_normal_tail(needs, tail, (y - mean) / sd);
}

Value normal_draw(const RandomArguments& given, const Value& mean, const Value& sd) {
  return placed_variates(given, mean, sd, normal_variates(joint_shape({mean, sd})));
}

const Family& kNormalFamily = registered(
    {"normal", "reals, reals, reals", normal_density, tails_from(normal_tail), normal_draw});

Value lognormal_density(Requirements& needs, const Value& y, const Value& log_mean,
                        const Value& log_sd) {
  needs.of_constant(y, kPositive, "y");
  needs.of_constant(log_sd, kPositive, "the sd");
  const Value log_y = log(y);
  return normal_lpdf(log_y, log_mean, log_sd) - log_y;
}

Value lognormal_tail(Requirements& needs, Tail tail, const Value& y, const Value& log_mean,
                     const Value& log_sd) {
  needs.of_constant(y, kNotNegative, "y");
  return normal_tail(needs, tail, log(y), log_mean, log_sd);
}

Value lognormal_draw(const RandomArguments& given, const Value& log_mean, const Value& log_sd) {
  const Value z = normal_variates(joint_shape({log_mean, log_sd}));
  return exp(placed_variates(given, log_mean, log_sd, z));
}

const Family& kLognormalFamily = registered({"lognormal", "reals, reals, reals", lognormal_density,
                                             tails_from(lognormal_tail), lognormal_draw});

Value student_t_density(Requirements& needs, const Value& y, const Value& degrees,
                        const Value& location, const Value& scale) {
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  needs.of_constant(scale, kPositive, "the scale");
  const Value exponent = -(degrees + 1) / 2 * log1p(square((y - location) / scale) / degrees);
  return exponent - log(scale) + student_t_log_peak(degrees);
}

Value student_t_tail(Requirements& needs, Tail tail, const Value& y, const Value& degrees,
                     const Value& location, const Value& scale) {
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  const Value log_both = log_beta_tail(Tail::kLower, degrees / 2, 0.5, degrees, square(z));
  const Value general = symmetric_lower_tail(z, log_both - std::numbers::ln2);
  // At the centre the square has lost the slope, and the tangent is exact.
  constexpr double kCentre = 1e-9;
  const Value tangent = log(0.5 + exp(student_t_log_peak(degrees)) * z);
  return select(abs(z) < kCentre, tangent, general);
}

Value student_t_draw(const RandomArguments& given, const Value& degrees, const Value& location,
                     const Value& scale) {
  const std::vector<int> shape = joint_shape({degrees, location, scale});
  const Value z = normal_variates(shape);
  const Value log_divisor =
      log_student_divisors(shape, given.positive(degrees, "the degrees of freedom"));
  return placed_variates(given, location, scale, z * exp(-log_divisor));
}

const Family& kStudentTFamily =
    registered({"student_t", "reals, reals, reals, reals", student_t_density,
                tails_from(student_t_tail), student_t_draw});

}  // namespace

MCHMC_DEFINE_PLAIN_DENSITY(normal_lpdf, kNormalFamily, y, mean, sd);
MCHMC_DEFINE_TAILS(normal, kNormalFamily, y, mean, sd);
MCHMC_DEFINE_RNG(normal_rng, kNormalFamily, mean, sd);

MCHMC_DEFINE_DENSITY(std_normal_lpdf, kStdNormalFamily, y);
MCHMC_DEFINE_TAILS(std_normal, kStdNormalFamily, y);
MCHMC_DEFINE_RNG(std_normal_rng, kStdNormalFamily);

MCHMC_DEFINE_PLAIN_DENSITY(lognormal_lpdf, kLognormalFamily, y, log_mean, log_sd);
MCHMC_DEFINE_TAILS(lognormal, kLognormalFamily, y, log_mean, log_sd);
MCHMC_DEFINE_RNG(lognormal_rng, kLognormalFamily, log_mean, log_sd);

MCHMC_DEFINE_PLAIN_DENSITY(student_t_lpdf, kStudentTFamily, y, degrees, location, scale);
MCHMC_DEFINE_TAILS(student_t, kStudentTFamily, y, degrees, location, scale);
MCHMC_DEFINE_RNG(student_t_rng, kStudentTFamily, degrees, location, scale);

}  // namespace mchmc
