// The time at which a Wiener process with drift first leaves an interval, and does so at the top.
// The two series are those of Navarro and Fuss (2009). Each is used where its first few terms give
// all the digits of a double.

#include <numbers>

#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// At this time, the first term that either series leaves out is below e⁻⁴⁸ of its leading one.
constexpr double kLatestForImages = 0.5;
constexpr int kPairsOfImages = 3;
constexpr int kWaves = 4;

// These two are the log density for a width of 1 and no drift, from a start this far below the top.

Value log_passage_by_images(const Value& time, const Value& distance) {
  const Value steepness = -2 / time;
  Value series = distance;
  for (int pair = 1; pair <= kPairsOfImages; ++pair) {
    for (const int k : {pair, -pair}) {
      series += (distance + 2 * k) * exp(steepness * (k * (distance + k)));
    }
  }
  return log(series) + steepness * square(distance) / 4 - 1.5 * log(time) -
         std::log(2 * std::numbers::pi) / 2;
}

Value log_passage_by_waves(const Value& time, const Value& distance) {
  constexpr double kPi = std::numbers::pi;
  const Value decay = -kPi * kPi / 2 * time;
  Value series = sin(kPi * distance);
  for (int k = 2; k <= kWaves; ++k) {
    series += k * sin(k * kPi * distance) * exp((k * k - 1) * decay);
  }
  return log(series) + decay + std::log(kPi);
}

Value log_passage_without_drift(Requirements& needs, const Value& y, const Value& width,
                                const Value& delay, const Value& start) {
  needs.positive(width, "the boundary separation");
  needs.probability(start, "the bias");
  needs.positive(y - delay, "y less the non-decision time");
  const Value time = (y - delay) / square(width);
  return select(time < kLatestForImages, log_passage_by_images(time, 1 - start),
                log_passage_by_waves(time, 1 - start)) -
         2 * log(width);
}

Value wiener_density(Requirements& needs, const Value& y, const Value& width, const Value& delay,
                     const Value& start, const Value& drift) {
  needs.positive(delay, "the non-decision time");
  const Value log_tilt = drift * (width * (1 - start) - drift * (y - delay) / 2);
  return log_passage_without_drift(needs, y, width, delay, start) + log_tilt;
}

/// The drift is normal from trial to trial, and the tilt is its mean over that.
Value wiener_density_of_varied_drift(Requirements& needs, const Value& y, const Value& width,
                                     const Value& delay, const Value& start, const Value& drift,
                                     const Value& sd_of_drift) {
  needs.not_negative(delay, "the non-decision time");
  needs.not_negative(sd_of_drift, "the sd of the drift");
  const Value time = y - delay;
  const Value rise = width * (1 - start);
  const Value spread = square(sd_of_drift) * time;
  const Value exponent = square(sd_of_drift * rise) + drift * (2 * rise - drift * time);
  const Value log_tilt = (exponent / (1 + spread) - log1p(spread)) / 2;
  return log_passage_without_drift(needs, y, width, delay, start) + log_tilt;
}

}  // namespace

void add_wiener(Library& library) {
  add_family(library, {"wiener", "reals, reals, reals, reals, reals", wiener_density, {}, {}});
  add_family(library, {"wiener",
                       "reals, reals, reals, reals, reals, reals",
                       wiener_density_of_varied_drift,
                       {},
                       {}});
}

}  // namespace mchmc::detail::stan::distributions
