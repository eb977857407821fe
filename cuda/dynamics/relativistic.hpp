#pragma once

// The relativistic Hamiltonian H = √(c⁴ + c²|Π|²), Eq. 23 of Robnik et al., JMLR 24, 2023. Its
// speed of light c(x) is chosen so that the energy shell's marginal is the target (Eq. 24). At each
// point, that takes solving for m = c²/E, where E is the energy.
//
// The paper gives no integrator for it. By arc length it follows the same kick as the power laws,
// but with a divisor D and a weight w that depend on m.

#include "cuda/core/value.hpp"

namespace mchmc::detail {

/// m = c²/E where the density is the reference. It sets the energy that all chains share.
inline constexpr double kReferenceMass = 0.4;

/// The m in (0, 1) of a point. It solves m·(1 − m²)^(2/d − 1) = A·p^(−2/d).
template <class V>
struct RelativisticPoint {
  V log_mass;
  V log_complement;  // ln(1 − m²)

  /// The point with s = ln(m²/(1 − m²)). Every real s gives an m in (0, 1).
  MCHMC_FN static RelativisticPoint at_odds(V s) {
    using T = Scalar<V>;
    const V softplus = at_least(s, T(0)) + log(T(1) + exp(-abs(s)));
    return {T(0.5) * (s - softplus), -softplus};
  }

  /// Solves the equation above, given the logarithm of its right side. As a function of s, the
  /// logarithm of the left side has a slope that goes monotonically from ½ to 1 − 2/d, so Newton's
  /// method converges from anywhere.
  MCHMC_FN static RelativisticPoint solving(V log_right_side, Scalar<V> dimension) {
    using T = Scalar<V>;
    constexpr int kIterations = kIsFloat<T> ? 3 : 5;
    const T exponent = T(1) - T(2) / dimension;
    V s = log_right_side * select(log_right_side > T(0), V(T(1) / exponent), V(2));
    MCHMC_KEEP_LOOP
    for (int iteration = 0;; ++iteration) {
      const RelativisticPoint point = at_odds(s);
      if (iteration == kIterations) {
        return point;
      }
      const V slope = T(0.5) + (exponent - T(0.5)) * point.mass_squared();
      s -= (point.log_mass - exponent * point.log_complement - log_right_side) / slope;
    }
  }

  MCHMC_FN V mass_squared() const { return exp(log_mass + log_mass); }

  /// D = (d + (d − 4)m²)/(1 + m²)
  MCHMC_FN V divisor(Scalar<V> dimension) const {
    using T = Scalar<V>;
    const V squared = mass_squared();
    return (dimension + (dimension - T(4)) * squared) / (T(1) + squared);
  }

  /// |Π|² = (1 − m²)/m
  MCHMC_FN V log_momentum() const { return Scalar<V>(0.5) * (log_complement - log_mass); }

  /// w = 1/√(m(1 − m²))
  MCHMC_FN V log_weight() const { return Scalar<V>(-0.5) * (log_mass + log_complement); }
};

}  // namespace mchmc::detail
