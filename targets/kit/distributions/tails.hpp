#pragma once

// A family's _lcdf, _lccdf and _cdf come from one function, which gives the logarithm of a tail.

#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/distributions/requirements.hpp"

namespace mchmc::detail {

/// P(Y ≤ y), or P(Y > y).
enum class Tail { kLower, kUpper };

inline Tail opposite(Tail tail) {
  return tail == Tail::kLower ? Tail::kUpper : Tail::kLower;
}

/// The point at which the lower tail of a distribution's mirror image, or of itself, is this tail.
inline Value mirrored_for(Tail tail, const Value& z) {
  return tail == Tail::kLower ? z : -z;
}

/// The logarithm of the tail, at a point below the support or above it.
inline double below_support(Tail tail) {
  return tail == Tail::kLower ? -HUGE_VAL : 0;
}

inline double above_support(Tail tail) {
  return below_support(opposite(tail));
}

/// The lower tail at z of a symmetric distribution, from the tail beyond |z|.
inline Value symmetric_lower_tail(const Value& z, const Value& log_beyond) {
  return mchmc::select(z < 0, log_beyond, mchmc::log1p(-mchmc::exp(log_beyond)));
}

inline Value tail_from_upper(Tail tail, const Value& log_upper) {
  return tail == Tail::kUpper ? log_upper : log1m_exp(log_upper);
}

/// For a formula that fails where y is infinite.
Value with_infinite_ends(Tail tail, const Value& y, const Value& inside);

/// φ(x)/Φ(−x) in the far tail, by so many levels of Laplace's continued fraction.
Value normal_hazard(const Value& x, int levels);

/// Of a gamma distribution with rate 1, at x.
Value log_gamma_tail(Tail tail, const Value& shape, const Value& x);
/// Of a beta distribution, at p/(p + q).
Value log_beta_tail(Tail tail, const Value& a, const Value& b, const Value& p, const Value& q);
/// Of the distribution whose upper tail is exp(−exp(log_hazard)).
Value log_hazard_tail(Tail tail, const Value& log_hazard);

}  // namespace mchmc::detail
