// The distribution of an angle. Its tails are those of the turn that is centred on the location.

#include <numbers>

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/public_functions.hpp"
#include "targets/kit/distributions/quadrature.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// With 1 − cos θ as 2·sin²(θ/2), and I₀ scaled, a large concentration cancels nothing.
Value von_mises_log_density(const Value& angle, const Value& concentration) {
  const Value log_bessel = applied<primitive::LogScaledBesselI0>(concentration);
  return -2 * concentration * square(sin(angle / 2)) -
         (log_bessel + std::log(2 * std::numbers::pi));
}

/// The width w past the angle d over which the density falls to nothing, or else what is left to π.
/// In tan(w/2), the equation cos d − cos(d + w) = fall is a quadratic.
Value von_mises_reach(const Value& angle, const Value& concentration) {
  // The root is singular where it just reaches π.
  constexpr double kMargin = 1.1;
  const Value fall = kNegligibleFall / concentration;
  const Value whole_fall = 2 * square(cos(angle / 2));
  const Value discriminant = (whole_fall - fall) * (2 * square(sin(angle / 2)) + fall);
  const Value width = 2 * atan2(fall, sin(angle) + sqrt(discriminant));
  return select(kMargin * fall < whole_fall, width, std::numbers::pi - angle);
}

Value von_mises_density(Requirements& needs, const Value& y, const Value& location,
                        const Value& concentration) {
  needs.of_constant(concentration, kNotNegative, "the concentration");
  return von_mises_log_density(y - location, concentration);
}

Value von_mises_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                     const Value& concentration) {
  constexpr int kPoints = 32;
  constexpr double kHalfTurn = std::numbers::pi;
  needs.of_constant(concentration, kNotNegative, "the concentration");
  const Value offset = y - location;
  const Value wrapped = offset - 2 * kHalfTurn * round(offset / (2 * kHalfTurn));
  const Value z = mirrored_for(tail, select(abs(offset) <= kHalfTurn, offset, wrapped));
  const Value angle = select(abs(z) > kHalfTurn, kHalfTurn, abs(z));
  const Value width = von_mises_reach(angle, concentration);
  const Value steepness = -2 * concentration;
  const Value mean = mean_over_unit_interval(kPoints, [&](double u) {
    const Value half_way = width * (u / 2);
    return exp(steepness * sin(angle + half_way) * sin(half_way));
  });
  const Value log_beyond = von_mises_log_density(angle, concentration) + log(width * mean);
  const Value inside = symmetric_lower_tail(z, log_beyond);
  return with_infinite_ends(tail, y, inside);
}

Value von_mises_draw(const RandomArguments& given, const Value& location,
                     const Value& concentration) {
  const Value keys = random_keys(joint_shape({location, concentration}));
  const Value angle = applied<primitive::VonMisesVariate>(
      keys, given.not_negative(concentration, "the concentration"));
  return given.finite(location, "the location") + angle;
}

const Family& kVonMisesFamily = registered({"von_mises", "reals, reals, reals", von_mises_density,
                                            tails_from(von_mises_tail), von_mises_draw});

}  // namespace

MCHMC_DEFINE_DENSITY(von_mises_lpdf, kVonMisesFamily, y, location, concentration);
MCHMC_DEFINE_TAILS(von_mises, kVonMisesFamily, y, location, concentration);
MCHMC_DEFINE_RNG(von_mises_rng, kVonMisesFamily, location, concentration);

}  // namespace mchmc
