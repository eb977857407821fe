// The normal distribution, and its close relatives.

#include <numbers>

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value std_normal_tail(Requirements& /*needs*/, Tail tail, const Value& y) {
  return detail::applied<detail::primitive::LogPhi>(mirrored_for(tail, y));
}

Value normal_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                  const Value& sd) {
  needs.positive(sd, "the sd");
  return std_normal_tail(needs, tail, (y - mean) / sd);
}

Value lognormal_tail(Requirements& needs, Tail tail, const Value& y, const Value& log_mean,
                     const Value& log_sd) {
  needs.of_constant(y, detail::kNotNegative, "y");
  return normal_tail(needs, tail, log(y), log_mean, log_sd);
}

Value student_t_log_peak(const Value& degrees) {
  return -detail::log_beta(degrees / 2, 0.5) - log(degrees) / 2;
}

Value student_t_tail(Requirements& needs, Tail tail, const Value& y, const Value& degrees,
                     const Value& location, const Value& scale) {
  needs.of_constant(degrees, detail::kPositive, "the degrees of freedom");
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  const Value log_both = log_beta_tail(Tail::kLower, degrees / 2, 0.5, degrees, square(z));
  const Value general = detail::symmetric_lower_tail(z, log_both - std::numbers::ln2);
  // At the centre the square has lost the slope, and the tangent is exact.
  constexpr double kCentre = 1e-9;
  const Value tangent = log(0.5 + exp(student_t_log_peak(degrees)) * z);
  return select(abs(z) < kCentre, tangent, general);
}

}  // namespace

Value normal_lpdf(const Value& y, const Value& mean, const Value& sd) {
  const detail::DensityCall call(y);
  check(sd, detail::kPositive, "normal_lpdf: the sd");
  const Value exponent = detail::applied<detail::primitive::NormalExponent>(y, mean, 1 / sd);
  return exponent - (log(sd) + detail::primitive::kHalfLogTwoPi<double>);
}

template <class>
Value std_normal_lpdf(const Argument& y) {
  const detail::DensityCall call(y);
  return normal_lpdf(y, 0, 1);
}

Value lognormal_lpdf(const Value& y, const Value& log_mean, const Value& log_sd) {
  const detail::DensityCall call(y);
  check(y, detail::kPositive, "lognormal_lpdf: y");
  check(log_sd, detail::kPositive, "lognormal_lpdf: the sd");
  const Value log_y = log(y);
  return normal_lpdf(log_y, log_mean, log_sd) - log_y;
}

Value student_t_lpdf(const Value& y, const Value& degrees, const Value& location,
                     const Value& scale) {
  const detail::DensityCall call(y);
  check(degrees, detail::kPositive, "student_t_lpdf: the degrees of freedom");
  check(scale, detail::kPositive, "student_t_lpdf: the scale");
  const Value exponent = -(degrees + 1) / 2 * log1p(square((y - location) / scale) / degrees);
  return exponent - log(scale) + student_t_log_peak(degrees);
}

template detail::OfOne std_normal_lpdf<>;

MCHMC_TAILS_0(std_normal);
MCHMC_TAILS_2(normal, mean, sd);
MCHMC_TAILS_2(lognormal, log_mean, log_sd);
MCHMC_TAILS_3(student_t, degrees, location, scale);

}  // namespace mchmc
