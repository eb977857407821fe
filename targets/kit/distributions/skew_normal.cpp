// The skew normal's distribution function is Φ(z) − 2·T(z, shape), with Owen's T. That difference
// cancels in the light tail, which is therefore integrated by itself.

#include <numbers>

#include "targets/kit/distributions/public_functions.hpp"
#include "targets/kit/distributions/quadrature.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// The logarithm of the light tail at −h, for h ≥ 0 and a shape a ≥ 0. With k = h·a and Q = 1 − Φ,
///   W = ∫ exp(−h²·(1 + t²)/2)/(π·(1 + t²)) dt from a to ∞
///     = Q(h) − 2·T(h, a) = 2·T(k, 1/a) − Q(k)·erf(h/√2).
/// Near the origin, the differences lose little. Each form integrates the same function.
Value skew_normal_log_light_tail(const Value& h, const Value& a) {
  constexpr int kPoints = 24;
  constexpr double kLeastFarSquare = 4;
  constexpr double kRiseOfSquare = 2 * kNegligibleFall;
  const Value k = h * a;
  const Value radius_square = square(h) + square(k);
  const Condition is_near = radius_square < kLeastFarSquare;
  const Condition is_gentle = a <= 1;

  const Value height = select(is_near, select(is_gentle, h, k), h);
  const Value start = select(is_near, 0, a);
  const Value far_width = kRiseOfSquare / (h * (k + sqrt(square(k) + kRiseOfSquare)));
  const Value width = select(is_near, select(is_gentle, a, 1 / a), far_width);
  const Value linear = -(height * width) * (height * start);
  const Value quadratic = -square(height * width) / 2;
  const Value mean = mean_over_unit_interval(kPoints, [&](double u) {
    return exp(linear * u + quadratic * (u * u)) / (1 + square(start + width * u));
  });
  const Value integral = width * mean / std::numbers::pi;

  const Value twice_owens_t = exp(-square(height) / 2) * integral;
  const Value beyond = Phi(-height);
  const Value near = select(is_gentle, beyond - twice_owens_t,
                            twice_owens_t - beyond * erf(h / std::numbers::sqrt2));
  return select(is_near, log(near), log(integral) - radius_square / 2);
}

Value skew_normal_density(Requirements& needs, const Value& y, const Value& location,
                          const Value& scale, const Value& shape) {
  needs.of_constant(scale, kPositive, "the scale");
  const Value log_tilt = std_normal_lcdf(shape * ((y - location) / scale));
  return normal_lpdf(y, location, scale) + log_tilt + std::numbers::ln2;
}

Value skew_normal_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                       const Value& scale, const Value& shape) {
  needs.positive(scale, "the scale");
  const Value z = mirrored_for(tail, (y - location) / scale);
  const Value skew = mirrored_for(tail, shape);
  const Value h = abs(z);
  const Value log_light = skew_normal_log_light_tail(h, abs(skew));
  // The tails beyond h on both sides add up to 2·Q(h), as a normal's do. So all but the heavy one
  // is a sum, which has the digits where that tail is almost everything.
  const Value all_but_heavy = erf(h / std::numbers::sqrt2) + exp(log_light);
  const Condition is_heavy_most = all_but_heavy < 0.5;
  const Value log_both = std::numbers::ln2 + std_normal_lccdf(h);
  const Value log_heavy =
      select(is_heavy_most, log1m(all_but_heavy), log_diff_exp(log_both, log_light));
  const Value log_all_but_heavy = select(is_heavy_most, log(all_but_heavy), log1m(exp(log_heavy)));
  const Value on_left = select(skew < 0, log_heavy, log_light);
  const Value on_right = select(skew < 0, log1m(exp(log_light)), log_all_but_heavy);
  return select(h >= HUGE_VAL, select(z < 0, -HUGE_VAL, 0), select(z < 0, on_left, on_right));
}

// A normal is kept where another lies below its multiple, and is mirrored elsewhere.
Value skew_normal_draw(const RandomArguments& given, const Value& location, const Value& scale,
                       const Value& slant) {
  const std::vector<int> shape = joint_shape({location, scale, slant});
  const Value z = normal_variates(shape);
  const Value other = normal_variates(shape);
  const Value limit = given.finite(slant, "the slant") * z;
  return placed_variates(given, location, scale,
                         select(other < limit, z, select(other >= limit, -z, NAN)));
}

const Family& kSkewNormalFamily =
    registered({"skew_normal", "reals, reals, reals, reals", skew_normal_density,
                tails_from(skew_normal_tail), skew_normal_draw});

}  // namespace

MCHMC_DEFINE_DENSITY(skew_normal_lpdf, kSkewNormalFamily, y, location, scale, shape);
MCHMC_DEFINE_TAILS(skew_normal, kSkewNormalFamily, y, location, scale, shape);
MCHMC_DEFINE_RNG(skew_normal_rng, kSkewNormalFamily, location, scale, slant);

}  // namespace mchmc
