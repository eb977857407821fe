// Families with a location and a scale, whose tails are elementary.

#include <numbers>

#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value cauchy_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                  const Value& scale) {
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  const Value beyond = atan2(1, abs(z)) / std::numbers::pi;
  return select(z < 0, log(beyond), log1m(beyond));
}

Value double_exponential_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                              const Value& scale) {
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  return detail::symmetric_lower_tail(z, -abs(z) - std::numbers::ln2);
}

Value logistic_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                    const Value& scale) {
  needs.positive(scale, "the scale");
  return log_inv_logit(mirrored_for(tail, (y - location) / scale));
}

Value gumbel_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                  const Value& scale) {
  needs.positive(scale, "the scale");
  return log_hazard_tail(opposite(tail), (location - y) / scale);
}

}  // namespace

Value cauchy_lpdf(const Value& y, const Value& location, const Value& scale) {
  const detail::DensityCall call(y);
  check(scale, detail::kPositive, "cauchy_lpdf: the scale");
  return -log1p(square((y - location) / scale)) - (log(scale) + std::log(std::numbers::pi));
}

template <class>
Value double_exponential_lpdf(const Argument& y, const Argument& location, const Argument& scale) {
  const detail::DensityCall call(y);
  check(scale, detail::kPositive, "double_exponential_lpdf: the scale");
  return -abs(y - location) / scale - (log(scale) + std::numbers::ln2);
}

template <class>
Value logistic_lpdf(const Argument& y, const Argument& location, const Argument& scale) {
  const detail::DensityCall call(y);
  check(scale, detail::kPositive, "logistic_lpdf: the scale");
  const Value distance = abs((y - location) / scale);
  return -distance - 2 * log1p_exp(-distance) - log(scale);
}

template <class>
Value gumbel_lpdf(const Argument& y, const Argument& location, const Argument& scale) {
  const detail::DensityCall call(y);
  check(scale, detail::kPositive, "gumbel_lpdf: the scale");
  const Value log_hazard = (location - y) / scale;
  return log_hazard - exp(log_hazard) - log(scale);
}

template detail::OfThree double_exponential_lpdf<>;
template detail::OfThree logistic_lpdf<>;
template detail::OfThree gumbel_lpdf<>;

MCHMC_TAILS_2(cauchy, location, scale);
MCHMC_TAILS_2(double_exponential, location, scale);
MCHMC_TAILS_2(logistic, location, scale);
MCHMC_TAILS_2(gumbel, location, scale);

}  // namespace mchmc
