#pragma once

// What the distributions and the random functions share: the domains of their arguments, and
// the two constants that normalise many of them.

#include <cmath>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

struct Domain {
  const char* name;
  bool (*contains)(double);
};

inline constexpr Domain kAnyNumber = {"a number", [](double x) { return !std::isnan(x); }};
inline constexpr Domain kFiniteNumber = {"finite", [](double x) { return std::isfinite(x); }};
inline constexpr Domain kPositive = {"positive", [](double x) { return x > 0; }};
inline constexpr Domain kNotNegative = {"at least 0", [](double x) { return x >= 0; }};
inline constexpr Domain kFraction = {"above 0 and below 1",
                                     [](double x) { return x > 0 && x < 1; }};
inline constexpr Domain kProbability = {"from 0 to 1", [](double x) { return x >= 0 && x <= 1; }};
inline constexpr Domain kBinary = {"0 or 1", [](double x) { return x == 0 || x == 1; }};
inline constexpr Domain kCount = {"a whole number from 0",
                                  [](double x) { return x >= 0 && x == std::floor(x); }};

/// A constant must lie in the domain. `role` is such as "normal_lpdf: the sd".
void check(const Value& value, const Domain& domain, const char* role);

/// A term that is 0 where the condition holds, and else NaN. That rejects the point even from
/// inside a mixture, where −∞ would vanish. A comparison with NaN never holds.
Value nan_unless(const Condition& holds);

/// ln B(a, b)
Value log_beta(const Value& a, const Value& b);
/// ln(a + b)! − ln a! − ln b!
Value log_choose(const Value& a, const Value& b);

}  // namespace mchmc::detail
