#pragma once

// The standard normal's distribution function Φ, and its inverse.

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"
#include "targets/compiler/primitives/list.hpp"

namespace mchmc::detail::primitive {

/// The coefficients begin with that of the highest power.
template <class V, int Terms>
MCHMC_FN V polynomial_at(V x, const Array<Scalar<V>, Terms>& coefficients) {
  V sum(0);
  MCHMC_UNROLL
  for (int k = 0; k < Terms; ++k) {
    sum = sum * x + coefficients[k];
  }
  return sum;
}

/// Φ(−x)/φ(x), for x ≥ 0. Times x + 4, it is smooth in t = (x − 4)/(x + 4) all the way to x = ∞.
/// The polynomials interpolate that product at Chebyshev's nodes, to the last digit.
template <class V>
MCHMC_FN V mills_ratio(V x) {
  const V inverse = V(1) / (x + V(4));
  const V t = V(1) - V(8) * inverse;
  // clang-format off
  if constexpr (kIsFloat<Scalar<V>>) {
    constexpr Array<float, 11> kFit = {
        -4.19437991e-06F, -0.000393845332F, 0.000334660549F, 0.00391870494F, -0.00872264247F,
        -0.0188295208F, 0.151391837F, -0.467553366F, 0.970409551F, -1.5237703F, 1.89321906F};
    return inverse * polynomial_at(t, kFit);
  } else {
    constexpr Array<double, 24> kFit = {
        -3.7440203063589863e-10, -4.225794755851303e-09, -1.0471398483399605e-09,
        4.023625300439943e-08, 4.3663271537786256e-08, -1.9738931721512962e-07,
        -3.9896596989794955e-07, 6.634658052268909e-07, 2.567381170415486e-06,
        -1.5664275230332286e-06, -1.4842471487648805e-05, 1.791187082293446e-06,
        8.809542096221289e-05, -4.781815834125108e-06, -0.0005792692279093799,
        0.00033424436090695025, 0.004087855669592026, -0.008722295247696894,
        -0.01890045086073445, 0.15139176231101523, -0.46754096299837045, 0.9704095548676185,
        -1.523770910819983, 1.8932190633084853};
    return inverse * polynomial_at(t, kFit);
  }
  // clang-format on
}

/// ln Φ. The lower tail is never exponentiated, so it does not underflow.
struct LogPhi : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    using T = Scalar<V>;
    constexpr T kPeak = T(0.39894228040143267794);  // φ(0)
    const V ratio = mills_ratio(abs(a));
    const V exponent = V(-0.5) * square(a);
    const V density = kPeak * exp(exponent);
    const V beyond = density * ratio;
    const Mask<V> is_lower = a < V(0);
    return {select(is_lower, exponent + log(kPeak * ratio), log1p(-beyond)),
            select(is_lower, V(1), density) / select(is_lower, ratio, V(1) - beyond)};
  }
};

/// Φ⁻¹, by Newton's method on ln Φ in the lesser tail. That is concave, and the start lies below
/// the root, so no step overshoots.
struct InversePhi : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V p) {
    constexpr int kSteps = kIsFloat<Scalar<V>> ? 5 : 7;
    const Mask<V> is_upper = p > V(0.5);
    const V lesser = select(is_upper, V(1) - p, p);
    const V log_lesser = log(lesser);
    V x = -sqrt(V(-2) * log_lesser);
    V slope(0);
    MCHMC_KEEP_LOOP
    for (int step = 0; step < kSteps; ++step) {
      const Array<V, 2> log_phi = LogPhi::at(x);
      slope = log_phi[1];
      x += select(lesser > V(0), (log_lesser - log_phi[0]) / slope, V(0));
    }
    return {select(is_upper, -x, x), V(1) / (lesser * slope)};
  }
};

}  // namespace mchmc::detail::primitive
