#pragma once

#include "targets/compiler/primitives/gamma_functions.hpp"

namespace mchmc::detail::primitive {

/// ln I₀(a) − a, for a ≥ 0. It sums the power series Σ (a/2)²ᵏ/k!² or, for a large argument, the
/// asymptotic one, Σ (2k − 1)!!²/(k!·(8a)ᵏ) over √(2πa).
struct LogScaledBesselI0 : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V given) {
    using T = Scalar<V>;
    // The asymptotic terms fall to e⁻²ᵃ before they grow again.
    constexpr T kLeastForAsymptotic = kIsFloat<T> ? 10 : 20;
    constexpr int kTerms = kIsFloat<T> ? 18 : 36;
    const V a = select(given >= V(0), given, V(NAN));
    const Mask<V> is_small = a < V(kLeastForAsymptotic);
    const V inverse = select(a > V(0), V(1) / a, V(0));
    V term(1);
    V rest(0);    // the terms after the first
    V moment(0);  // Σ k·term
    MCHMC_KEEP_LOOP
    for (int k = 1; k <= kTerms && any(term > V(0)); ++k) {
      const T order = static_cast<T>(k);
      term *= select(is_small, square(a * (T(0.5) / order)),
                     inverse * (square(2 * order - 1) / (8 * order)));
      rest += term;
      moment += order * term;
      term = select(term > kEpsilon<T> * rest, term, V(0));
    }
    const V mean_order = moment / (V(1) + rest);
    return {log1p(rest) - select(is_small, a, V(0.5) * log(a) + kHalfLogTwoPi<T>),
            select(is_small, V(2) * mean_order * inverse - V(1), -(mean_order + V(0.5)) * inverse)};
  }
};

}  // namespace mchmc::detail::primitive
