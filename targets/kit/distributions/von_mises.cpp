// The distribution of an angle. Its tails are those of the turn that is centred on the location.

#include <numbers>

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/quadrature.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

/// With 1 − cos θ as 2·sin²(θ/2), and I₀ scaled, a large concentration cancels nothing.
Value von_mises_log_density(const Value& angle, const Value& concentration) {
  const Value log_bessel = detail::applied<detail::primitive::LogScaledBesselI0>(concentration);
  return -2 * concentration * square(sin(angle / 2)) -
         (log_bessel + std::log(2 * std::numbers::pi));
}

/// The width w past the angle d over which the density falls to nothing, or else what is left to π.
/// In tan(w/2), the equation cos d − cos(d + w) = fall is a quadratic.
Value von_mises_reach(const Value& angle, const Value& concentration) {
  // The root is singular where it just reaches π.
  constexpr double kMargin = 1.1;
  const Value fall = detail::kNegligibleFall / concentration;
  const Value whole_fall = 2 * square(cos(angle / 2));
  const Value discriminant = (whole_fall - fall) * (2 * square(sin(angle / 2)) + fall);
  const Value width = 2 * atan2(fall, sin(angle) + sqrt(discriminant));
  return select(kMargin * fall < whole_fall, width, std::numbers::pi - angle);
}

Value von_mises_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                     const Value& concentration) {
  constexpr int kPoints = 32;
  constexpr double kHalfTurn = std::numbers::pi;
  needs.of_constant(concentration, detail::kNotNegative, "the concentration");
  const Value offset = y - location;
  const Value wrapped = offset - 2 * kHalfTurn * round(offset / (2 * kHalfTurn));
  const Value z = mirrored_for(tail, select(abs(offset) <= kHalfTurn, offset, wrapped));
  const Value angle = select(abs(z) > kHalfTurn, kHalfTurn, abs(z));
  const Value width = von_mises_reach(angle, concentration);
  const Value steepness = -2 * concentration;
  const Value mean = detail::mean_over_unit_interval(kPoints, [&](double u) {
    const Value half_way = width * (u / 2);
    return exp(steepness * sin(angle + half_way) * sin(half_way));
  });
  const Value log_beyond = von_mises_log_density(angle, concentration) + log(width * mean);
  const Value inside = detail::symmetric_lower_tail(z, log_beyond);
  return select(y <= -HUGE_VAL, below_support(tail),
                select(y >= HUGE_VAL, above_support(tail), inside));
}

}  // namespace

template <class>
Value von_mises_lpdf(const Argument& y, const Argument& location, const Argument& concentration) {
  const detail::DensityCall call(y);
  check(concentration, detail::kNotNegative, "von_mises_lpdf: the concentration");
  return von_mises_log_density(y - location, concentration);
}

template detail::OfThree von_mises_lpdf<>;

MCHMC_TAILS_2(von_mises, location, concentration);

}  // namespace mchmc
