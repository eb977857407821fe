#include "targets/compiler/primitives/variate_source.hpp"

#include <cmath>
#include <numbers>

#include "cuda/random/philox.hpp"

namespace mchmc::detail {
namespace {

/// A count with a smaller mean is found by adding up its probabilities from 0.
constexpr double kLeastMeanToSplit = 24;

/// The count at which the probabilities add up to `share`. ratio(k) is P(k + 1)/P(k).
template <class Ratio>
double count_by_inversion(double share, double chance_of_none, Ratio ratio) {
  double count = 0;
  double chance = chance_of_none;
  while (share > chance) {
    share -= chance;
    chance *= ratio(count);
    if (chance == 0) {
      break;  // Rounding has left the sum of all just short of the share.
    }
    ++count;
  }
  return count;
}

bool is_finite_from_zero(double number) {
  return number >= 0 && std::isfinite(number);
}

}  // namespace

// It is the middle of one of 2⁵² equal cells. A block of Philox serves for two.
VariateSource::VariateSource(double key) : key_(static_cast<std::uint64_t>(key)) {}

double VariateSource::uniform() {
  constexpr int kWordBits = 32;
  constexpr int kSpareBits = 12;
  const int first_word = uniforms_taken_ % 2 == 0 ? 0 : 2;
  if (first_word == 0) {
    words_ = philox<std::uint32_t>({uniforms_taken_, 0, 0, 0}, key_);
  }
  ++uniforms_taken_;
  const std::uint64_t bits =
      std::uint64_t{words_[first_word]} << kWordBits | words_[first_word + 1];
  return (static_cast<double>(bits >> kSpareBits) + 0.5) * 0x1p-52;
}

// Box and Muller's map.
double VariateSource::normal() {
  const double radius = std::sqrt(-2 * std::log(uniform()));
  return radius * std::cos(std::numbers::pi * uniform());
}

// Marsaglia and Tsang's method (ACM TOMS 26, 2000) proposes the cube of a normal.
double VariateSource::gamma(double shape) {
  const double scale = shape - 1.0 / 3;
  const double spread = 1 / (3 * std::sqrt(scale));
  while (true) {
    const double z = normal();
    const double root = 1 + spread * z;
    const double cube = root * root * root;
    if (cube > 0 && std::log(uniform()) < z * z / 2 + scale * (1 - cube + std::log(cube))) {
      return scale * cube;
    }
  }
}

// Γ(a) is distributed as Γ(a + 1)·U^(1/a).
double VariateSource::log_of_gamma(double shape) {
  if (!is_finite_from_zero(shape) || shape == 0) {
    return NAN;
  }
  if (shape >= 1) {
    return std::log(gamma(shape));
  }
  const double log_of_larger = std::log(gamma(shape + 1));
  return log_of_larger + std::log(uniform()) / shape;
}

// This counts the arrivals of a process of unit rate, up to the time `rate`. The m-th comes at a
// time that is Γ(m). If that is too late, the m − 1 before it lie uniformly up to then.
double VariateSource::poisson(double rate) {
  constexpr double kShareOfALeap = 0.875;
  if (!is_finite_from_zero(rate)) {
    return NAN;
  }
  double count = 0;
  while (rate >= kLeastMeanToSplit) {
    const double arrivals = std::floor(kShareOfALeap * rate);
    const double time = gamma(arrivals);
    if (time > rate) {
      return count + binomial(arrivals - 1, rate / time);
    }
    count += arrivals;
    rate -= time;
  }
  return count +
         count_by_inversion(uniform(), std::exp(-rate), [&](double k) { return rate / (k + 1); });
}

// This counts how many of n uniforms lie below the chance. The m-th smallest is Beta(m, n + 1 − m),
// and those on either side of it are uniform there. With m at the mean, the count that is left to
// find is of the order of its root.
double VariateSource::binomial(double trials, double chance) {
  const bool is_count = is_finite_from_zero(trials) && trials == std::floor(trials);
  if (!is_count || !is_finite_from_zero(chance) || chance > 1) {
    return NAN;
  }
  if (chance > 0.5) {
    return trials - binomial(trials, 1 - chance);
  }
  if (trials * chance < kLeastMeanToSplit) {
    const double odds = chance / (1 - chance);
    return count_by_inversion(uniform(), std::exp(trials * std::log1p(-chance)),
                              [&](double k) { return odds * (trials - k) / (k + 1); });
  }
  const double rank = std::floor(trials * chance);
  const double below = gamma(rank);
  const double above = gamma(trials + 1 - rank);
  const double pivot = below / (below + above);
  return pivot > chance ? binomial(rank - 1, chance / pivot)
                        : rank + binomial(trials - rank, (chance - pivot) / (1 - pivot));
}

// The proposal for t = tan(θ/2) is Cauchy, with the scale 1/√(1 + 2κ). With x = 2κ·sin²(θ/2), the
// ratio of the densities is then (1 + x)·e⁻ˣ, in which nothing cancels. Over half are accepted.
double VariateSource::von_mises(double concentration) {
  if (!is_finite_from_zero(concentration)) {
    return NAN;
  }
  const double scale = std::sqrt(0.5) / std::sqrt(0.5 + concentration);
  while (true) {
    const double t = scale * std::tan(std::numbers::pi * (uniform() - 0.5));
    const double x = concentration * (2 * t * t / (1 + t * t));
    if (uniform() < (1 + x) * std::exp(-x)) {
      return 2 * std::atan(t);
    }
  }
}

}  // namespace mchmc::detail
