// Families with a location and a scale, whose tails are elementary.

#include <numbers>

#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value cauchy_density(Requirements& needs, const Value& y, const Value& location,
                     const Value& scale) {
  needs.of_constant(scale, kPositive, "the scale");
  return -log1p(square((y - location) / scale)) - (log(scale) + std::log(std::numbers::pi));
}

Value cauchy_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                  const Value& scale) {
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  const Value beyond = atan2(1, abs(z)) / std::numbers::pi;
  return select(z < 0, log(beyond), log1m(beyond));
}

Value cauchy_draw(const RandomArguments& given, const Value& location, const Value& scale) {
  const Value angle = std::numbers::pi * uniform_variates(joint_shape({location, scale}));
  return placed_variates(given, location, scale, cos(angle) / sin(angle));
}

const Family& kCauchyFamily = registered(
    {"cauchy", "reals, reals, reals", cauchy_density, tails_from(cauchy_tail), cauchy_draw});

Value double_exponential_density(Requirements& needs, const Value& y, const Value& location,
                                 const Value& scale) {
  needs.of_constant(scale, kPositive, "the scale");
  return -abs(y - location) / scale - (log(scale) + std::numbers::ln2);
}

Value double_exponential_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                              const Value& scale) {
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  return symmetric_lower_tail(z, -abs(z) - std::numbers::ln2);
}

Value double_exponential_draw(const RandomArguments& given, const Value& location,
                              const Value& scale) {
  const Value u = uniform_variates(joint_shape({location, scale}));
  return placed_variates(given, location, scale, select(u < 0.5, log(2 * u), -log(2 * (1 - u))));
}

const Family& kDoubleExponentialFamily =
    registered({"double_exponential", "reals, reals, reals", double_exponential_density,
                tails_from(double_exponential_tail), double_exponential_draw});

Value logistic_density(Requirements& needs, const Value& y, const Value& location,
                       const Value& scale) {
  needs.of_constant(scale, kPositive, "the scale");
  const Value distance = abs((y - location) / scale);
  return -distance - 2 * log1p_exp(-distance) - log(scale);
}

Value logistic_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                    const Value& scale) {
  needs.positive(scale, "the scale");
  return log_inv_logit(mirrored_for(tail, (y - location) / scale));
}

Value logistic_draw(const RandomArguments& given, const Value& location, const Value& scale) {
  return placed_variates(given, location, scale, logistic_variates(joint_shape({location, scale})));
}

const Family& kLogisticFamily = registered({"logistic", "reals, reals, reals", logistic_density,
                                            tails_from(logistic_tail), logistic_draw});

Value gumbel_density(Requirements& needs, const Value& y, const Value& location,
                     const Value& scale) {
  needs.of_constant(scale, kPositive, "the scale");
  const Value log_hazard = (location - y) / scale;
  return log_hazard - exp(log_hazard) - log(scale);
}

Value gumbel_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                  const Value& scale) {
  needs.positive(scale, "the scale");
  return log_hazard_tail(opposite(tail), (location - y) / scale);
}

Value gumbel_draw(const RandomArguments& given, const Value& location, const Value& scale) {
  const Value wait = exponential_variates(joint_shape({location, scale}));
  return placed_variates(given, location, scale, -log(wait));
}

const Family& kGumbelFamily = registered(
    {"gumbel", "reals, reals, reals", gumbel_density, tails_from(gumbel_tail), gumbel_draw});

}  // namespace

MCHMC_DEFINE_PLAIN_DENSITY(cauchy_lpdf, kCauchyFamily, y, location, scale);
MCHMC_DEFINE_TAILS(cauchy, kCauchyFamily, y, location, scale);
MCHMC_DEFINE_RNG(cauchy_rng, kCauchyFamily, location, scale);

MCHMC_DEFINE_DENSITY(double_exponential_lpdf, kDoubleExponentialFamily, y, location, scale);
MCHMC_DEFINE_TAILS(double_exponential, kDoubleExponentialFamily, y, location, scale);
MCHMC_DEFINE_RNG(double_exponential_rng, kDoubleExponentialFamily, location, scale);

MCHMC_DEFINE_DENSITY(logistic_lpdf, kLogisticFamily, y, location, scale);
MCHMC_DEFINE_TAILS(logistic, kLogisticFamily, y, location, scale);
MCHMC_DEFINE_RNG(logistic_rng, kLogisticFamily, location, scale);

MCHMC_DEFINE_DENSITY(gumbel_lpdf, kGumbelFamily, y, location, scale);
MCHMC_DEFINE_TAILS(gumbel, kGumbelFamily, y, location, scale);
MCHMC_DEFINE_RNG(gumbel_rng, kGumbelFamily, location, scale);

}  // namespace mchmc
