#pragma once

#include "cuda/chain/density.hpp"
#include "cuda/core/series.hpp"

namespace mchmc::detail {

/// For n returns, x = (n values sₜ, ln(σ/0.02), ln(ν/10)). σ and ν are exponential with means 0.02
/// and 10, s is a random walk from 0 with steps of sd σ, and rₜ is Student-t with ν degrees of
/// freedom and scale e^sₜ. It reports s, σ and ν. Reals: the squared returns.
struct StochasticVolatilityDensity {
  static constexpr double kSigmaMean = 0.02;
  static constexpr double kNuMean = 10;

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const int n = at.data.dimension - 2;
    const Vector<V> s = at.x;
    const V log_sigma = at.x[n];
    const V log_nu = at.x[n + 1];
    const V sigma_ratio = exp(log_sigma);
    const V nu_ratio = exp(log_nu);
    const V precision = T(1) / square(T(kSigmaMean) * sigma_ratio);
    const V nu = T(kNuMean) * nu_ratio;
    const V inverse_nu = T(1) / nu;

    // Three short loops are quicker than one long one. The gradient's rows hold rₜ²/(ν·e^2sₜ)
    // first.
    for_each(at.team, n,
             [&](int t) { gradient[t] = exp(T(-2) * s[t]) * (inverse_nu * at.data.reals[t]); });
    // Where one of these is not finite, neither is its share below.
    const V tails = sum(at.team, n, [&](int t) { return log_of_positive(T(1) + gradient[t]); });
    const Array<V, 3> totals = sum(at.team, n, [&](int t) {
      const V step_in = t > 0 ? s[t] - s[t - 1] : s[t];
      const V step_out = t + 1 < n ? s[t + 1] - s[t] : V(0);
      const V share = gradient[t] / (T(1) + gradient[t]);
      gradient[t] = (step_out - step_in) * precision + (nu + T(1)) * share - T(1);
      return Array<V, 3>{square(step_in), s[t], share};
    });
    const V walk = precision * totals[0];
    const V& log_scales = totals[1];
    const V& shares = totals[2];

    const T count = static_cast<T>(n);
    const V exponent = T(0.5) * (nu + T(1));
    const Array<V, 2> normaliser = student_normaliser(T(0.5) * nu);
    once(at.team, [&] {
      gradient[n] = walk - count + T(1) - sigma_ratio;
      gradient[n + 1] =
          T(0.5) * nu * (count * normaliser[1] - tails) + exponent * shares + T(1) - nu_ratio;
    });
    const V priors = log_sigma - sigma_ratio + log_nu - nu_ratio;
    return priors + count * (normaliser[0] - log_sigma) - T(0.5) * walk - log_scales -
           exponent * tails;
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    using T = Scalar<V>;
    const int n = at.data.dimension - 2;
    for_each(at.team, n, [&](int t) { values[t] = at.x[t]; });
    once(at.team, [&] {
      values[n] = T(kSigmaMean) * exp(at.x[n]);
      values[n + 1] = T(kNuMean) * exp(at.x[n + 1]);
    });
  }

  template <class V, class Team>
  MCHMC_FN static void shape_start(Point<V, Team> at) {
    const int n = at.data.dimension - 2;
    once(at.team, [&] {
      V walk(0);
      for (int t = 0; t < n; ++t) {
        walk += Scalar<V>(kSigmaMean) * at.x[t];
        at.x[t] = walk;
      }
      at.x[n] = V(0);
      at.x[n + 1] = V(0);
    });
  }

 private:
  /// f(a) = ln Γ(a + ½) − ln Γ(a) − ½ ln a, and f′(a). It is multiplied by n, so it comes from its
  /// own asymptotic series at a + 12: a difference of two ln Γ would cancel in float.
  template <class V>
  MCHMC_FN static Array<V, 2> student_normaliser(V a) {
    using T = Scalar<V>;
    constexpr int kShift = 12;
    V ratio(1);
    V slope(0);
    V shifted = a;
    MCHMC_KEEP_LOOP
    for (int k = 0; k < kShift; ++k) {
      const V inverse_next = T(1) / (shifted + T(0.5));
      ratio *= shifted * inverse_next;
      slope += T(0.5) * inverse_next / shifted;
      shifted += T(1);
    }
    const V inverse = T(1) / shifted;
    V value = log(ratio * sqrt(shifted / a));
    slope += T(0.5) * (inverse - T(1) / a);

    constexpr Array<T, 6> kSeries = {T(-1.0 / 8),     T(1.0 / 192),     T(-1.0 / 640),
                                     T(17.0 / 14336), T(-31.0 / 18432), T(691.0 / 180224)};
    return plus_odd_series(value, slope, kSeries, inverse);
  }
};

}  // namespace mchmc::detail
