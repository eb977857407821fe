#pragma once

// A family's _lcdf, _lccdf and _cdf come from one function, which gives the logarithm of a tail.

#include <mchmc/kit/distributions.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/distributions/requirements.hpp"
#include "targets/kit/signatures.hpp"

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

/// Of a gamma distribution with rate 1, at x.
Value log_gamma_tail(Tail tail, const Value& shape, const Value& x);
/// Of a beta distribution, at p/(p + q).
Value log_beta_tail(Tail tail, const Value& a, const Value& b, const Value& p, const Value& q);
/// Of the distribution whose upper tail is exp(−exp(log_hazard)).
Value log_hazard_tail(Tail tail, const Value& log_hazard);

template <class Formula, class... Arguments>
Value guarded_tail(Formula formula, const char* function, Tail tail,
                   const Arguments&... arguments) {
  Requirements needs(function);
  const Value result = formula(needs, tail, arguments...);
  return needs.guarded(result);
}

}  // namespace mchmc::detail

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters.

/// Defines and instantiates a family's three functions, from family_tail(needs, tail, y, ...).
#define MCHMC_DEFINE_TAILS(family, Signature, parameters, ...)                                   \
  template <class>                                                                               \
  Value family##_lcdf parameters {                                                               \
    return detail::guarded_tail(family##_tail, #family "_lcdf", detail::Tail::kLower,            \
                                __VA_ARGS__);                                                    \
  }                                                                                              \
  template <class>                                                                               \
  Value family##_lccdf parameters {                                                              \
    return detail::guarded_tail(family##_tail, #family "_lccdf", detail::Tail::kUpper,           \
                                __VA_ARGS__);                                                    \
  }                                                                                              \
  template <class>                                                                               \
  Value family##_cdf parameters {                                                                \
    return exp(                                                                                  \
        detail::guarded_tail(family##_tail, #family "_cdf", detail::Tail::kLower, __VA_ARGS__)); \
  }                                                                                              \
  template detail::Signature family##_lcdf<>;                                                    \
  template detail::Signature family##_lccdf<>;                                                   \
  template detail::Signature family##_cdf<>

// By the number of arguments after y.
#define MCHMC_TAILS_0(family) MCHMC_DEFINE_TAILS(family, OfOne, (const Argument& y), y)
#define MCHMC_TAILS_1(family, a) \
  MCHMC_DEFINE_TAILS(family, OfTwo, (const Argument& y, const Argument& a), y, a)
#define MCHMC_TAILS_2(family, a, b)                                                              \
  MCHMC_DEFINE_TAILS(family, OfThree, (const Argument& y, const Argument& a, const Argument& b), \
                     y, a, b)
#define MCHMC_TAILS_3(family, a, b, c)                                                             \
  MCHMC_DEFINE_TAILS(family, OfFour,                                                               \
                     (const Argument& y, const Argument& a, const Argument& b, const Argument& c), \
                     y, a, b, c)

// NOLINTEND(bugprone-macro-parentheses)
