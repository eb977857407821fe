#pragma once

// The primitives that rest on Stirling's series.

#include "cuda/core/series.hpp"
#include "targets/compiler/primitives/list.hpp"

namespace mchmc::detail::primitive {

/// From here up, Stirling's series is good to 1e-15. Smaller arguments are raised by recurrence.
inline constexpr int kLeastForStirling = 8;

template <class T>
inline constexpr T kHalfLogTwoPi = T(0.91893853320467274178);

/// Adds ln Γ(x) − (x − ½)·ln x + x − ½ ln 2π to a value, and its derivative to a slope.
template <class V>
MCHMC_FN Array<V, 2> plus_stirling_series(V value, V slope, V inverse_x) {
  using T = Scalar<V>;
  constexpr Array<T, 7> kSeries = {T(1.0 / 12),   T(-1.0 / 360),      T(1.0 / 1260), T(-1.0 / 1680),
                                   T(1.0 / 1188), T(-691.0 / 360360), T(1.0 / 156)};
  return plus_odd_series(value, slope, kSeries, inverse_x);
}

/// ln Γ and the digamma function, for a > 0.
struct Lgamma : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    V x = select(a > V(0), a, V(NAN));
    V product(1);
    V slope(0);
    for (int shift = 0; shift < kLeastForStirling; ++shift) {
      const Mask<V> is_small = x < V(kLeastForStirling);
      product *= select(is_small, x, V(1));
      slope -= select(is_small, V(1) / x, V(0));
      x += select(is_small, V(1), V(0));
    }

    const V inverse = V(1) / x;
    const V log_x = log(x);
    const V value = (x - V(0.5)) * log_x - x + kHalfLogTwoPi<Scalar<V>> - log(product);
    slope += log_x - V(0.5) * inverse;
    return plus_stirling_series(value, slope, inverse);
  }
};

/// ln Γ(x + n) − ln Γ(x), for x ≥ n > 0. The two Stirling series are subtracted term by term, so
/// that nothing cancels however large x is.
template <class V>
MCHMC_FN Array<V, 3> log_rising_factorial(V x, V n) {
  V product(1);
  V slope_in_x(0);
  V slope_in_n(0);
  MCHMC_KEEP_LOOP
  for (Mask<V> is_small = x < V(kLeastForStirling); any(is_small);
       is_small = x < V(kLeastForStirling)) {
    const V ratio = select(is_small, n / x, V(0));
    const V inverse_sum = select(is_small, V(1) / (x + n), V(0));
    product *= V(1) + ratio;
    slope_in_x += ratio * inverse_sum;
    slope_in_n -= inverse_sum;
    x += select(is_small, V(1), V(0));
  }

  const V inverse_x = V(1) / x;
  const V inverse_sum = V(1) / (x + n);
  const V log_sum = log(x + n);
  const V log_ratio = log1p(n * inverse_x);
  const Array<V, 2> at_x = plus_stirling_series(V(0), V(0), inverse_x);
  const Array<V, 2> at_sum = plus_stirling_series(V(0), V(0), inverse_sum);
  return {(x - V(0.5)) * log_ratio + n * (log_sum - V(1)) + (at_sum[0] - at_x[0]) - log(product),
          slope_in_x + log_ratio + V(0.5) * n * inverse_x * inverse_sum + (at_sum[1] - at_x[1]),
          slope_in_n + log_sum - V(0.5) * inverse_sum + at_sum[1]};
}

/// ln Γ(a) + ln Γ(b) − ln Γ(a + b), for positive a and b. Every ratio of gamma functions goes
/// through it: at a = 10⁶, the two large terms would leave float no digit.
struct LogBeta : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    const Mask<V> is_positive = a > V(0) && b > V(0);
    const Mask<V> a_is_less = a < b;
    const V lesser = select(is_positive, select(a_is_less, a, b), V(NAN));
    const V greater = select(is_positive, select(a_is_less, b, a), V(NAN));
    const Array<V, 2> gamma = Lgamma::at(lesser);
    const Array<V, 3> rise = log_rising_factorial(greater, lesser);
    const V in_lesser = gamma[1] - rise[2];
    const V in_greater = -rise[1];
    return {gamma[0] - rise[0], select(a_is_less, in_lesser, in_greater),
            select(a_is_less, in_greater, in_lesser)};
  }
};

}  // namespace mchmc::detail::primitive
