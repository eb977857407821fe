#pragma once

// Continued fractions, with their derivatives in a distribution's shapes.

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail::primitive {

/// A number with its derivatives in N others.
template <class V, int N>
struct Dual {
  V value;
  Array<V, N> slopes;

  MCHMC_FN friend Dual operator+(Dual a, V b) {
    a.value += b;
    return a;
  }

  MCHMC_FN friend Dual operator+(Dual a, const Dual& b) {
    a.value += b.value;
    a.slopes += b.slopes;
    return a;
  }

  MCHMC_FN friend Dual operator*(Dual a, V b) {
    a.value *= b;
    MCHMC_UNROLL
    for (int k = 0; k < N; ++k) {
      a.slopes[k] *= b;
    }
    return a;
  }

  MCHMC_FN friend Dual operator*(const Dual& a, const Dual& b) {
    Dual product = a * b.value;
    product.slopes += (b * a.value).slopes;
    return product;
  }

  /// The slopes are scaled twice, since the square of the inverse may overflow.
  MCHMC_FN Dual inverse() const {
    const V reciprocal = V(1) / value;
    return {reciprocal, (*this * reciprocal * -reciprocal).slopes};
  }

  MCHMC_FN V magnitude() const {
    V sum = abs(value);
    MCHMC_UNROLL
    for (int k = 0; k < N; ++k) {
      sum += abs(slopes[k]);
    }
    return sum;
  }

  /// This where the mask holds, and elsewhere 0.
  MCHMC_FN Dual where(Mask<V> mask) const {
    Dual kept = *this;
    kept.value = select(mask, value, V(0));
    MCHMC_UNROLL
    for (int k = 0; k < N; ++k) {
      kept.slopes[k] = select(mask, slopes[k], V(0));
    }
    return kept;
  }
};

/// The m-th level of a continued fraction.
template <class V, int N>
struct FractionLevel {
  Dual<V, N> numerator;
  Dual<V, N> denominator;
};

/// The incomplete gamma and beta functions need most levels at the mean. This serves shapes to 10⁹.
inline constexpr int kMostFractionLevels = 20000;

/// ln(first + α₁/(β₁ + α₂/(β₂ + …))), where levels.at(m) gives αₘ and βₘ. It is summed as the
/// differences of its convergents, by Steed's method. A fraction that does not converge is NaN.
template <class V, int N, class Levels>
MCHMC_FN Dual<V, N> log_continued_fraction(const Dual<V, N>& first, const Levels& levels) {
  using T = Scalar<V>;
  Dual<V, N> sum = first;
  Dual<V, N> ratio = Dual<V, N>{} + V(1);  // of one convergent's denominator to the next one's
  Dual<V, N> change = Dual<V, N>{} + V(-1);
  Mask<V> is_moving = is_finite(first.value);
  MCHMC_KEEP_LOOP
  for (int m = 1; m <= kMostFractionLevels && any(is_moving); ++m) {
    const FractionLevel<V, N> level = levels.at(V(static_cast<T>(m)));
    const Dual<V, N> carried = level.numerator * ratio;
    // The denominator before the first is 0.
    ratio = (level.denominator + carried * V(m == 1 ? 0 : 1)).inverse();
    change = (carried * ratio * change * V(-1)).where(is_moving);
    sum = sum + change;
    // A whole shape ends the fraction, but not its derivative.
    is_moving = change.magnitude() > kEpsilon<T> * abs(sum.value);
  }
  return {log(select(is_moving, V(NAN), sum.value)), (sum * (V(1) / sum.value)).slopes};
}

}  // namespace mchmc::detail::primitive
