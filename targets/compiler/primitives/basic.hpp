#pragma once

// The functions that a model's program applies entry by entry. at() returns the value, and then the
// derivative in each argument.

#include <numbers>

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"
#include "targets/compiler/primitives/gamma_functions.hpp"

namespace mchmc::detail::primitive {

struct Identity : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {a, V(1)};
  }
};

/// The same value, through which no derivative passes.
struct Held : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {a, V(0)};
  }
};

struct Add : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {a + b, V(1), V(1)};
  }
};

struct Subtract : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {a - b, V(1), V(-1)};
  }
};

struct Multiply : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {a * b, b, a};
  }
};

/// A product in which 0 absorbs even NaN. It is the product of the chain rule: the side that a
/// select did not choose has a zero there, and may have any derivative beside it.
struct AbsorbingMultiply : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {select(abs(a) <= V(0) || abs(b) <= V(0), V(0), a * b), b, a};
  }
};

struct Divide : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    const V inverse = V(1) / b;
    return {a * inverse, inverse, -(a * inverse) * inverse};
  }
};

/// 1 where a < b, and else 0.
struct Less : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {select(a < b, V(1), V(0)), V(0), V(0)};
  }
};

struct LessOrEqual : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    return {select(a <= b, V(1), V(0)), V(0), V(0)};
  }
};

struct Select : Takes<3> {
  template <class V>
  MCHMC_FN static Array<V, 4> at(V holds, V a, V b) {
    return {select(holds > V(0), a, b), V(0), holds, V(1) - holds};
  }
};

struct Sqrt : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    const V root = sqrt(a);
    return {root, V(0.5) / root};
  }
};

struct Exp : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    const V power = exp(a);
    return {power, power};
  }
};

struct Expm1 : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {expm1(a), exp(a)};
  }
};

struct Log : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {log(a), V(1) / a};
  }
};

struct Log1p : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {log1p(a), V(1) / (V(1) + a)};
  }
};

struct Tanh : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    const V decay = exp(V(-2) * abs(a));
    const V inverse = V(1) / (V(1) + decay);
    const V size = -expm1(V(-2) * abs(a)) * inverse;
    return {select(a < V(0), -size, size), V(4) * decay * square(inverse)};
  }
};

struct Sin : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {sin(a), cos(a)};
  }
};

struct Cos : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {cos(a), -sin(a)};
  }
};

struct Floor : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    return {floor(a), V(0)};
  }
};

/// The angle of the point (x, y), from −π to π.
struct Atan2 : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V y, V x) {
    constexpr Scalar<V> kPi = std::numbers::pi_v<Scalar<V>>;
    const V turn = select(x < V(0), select(y < V(0), V(-kPi), V(kPi)), V(0));
    const V ratio = select(abs(y) <= V(0), V(0), y / select(x < V(0), x, abs(x)));
    const V inverse_square = V(1) / (square(x) + square(y));
    return {atan(ratio) + turn, x * inverse_square, -y * inverse_square};
  }
};

struct Erf : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    constexpr Scalar<V> kSlopeAtZero = 2 * std::numbers::inv_sqrtpi_v<Scalar<V>>;
    return {erf(a), kSlopeAtZero * exp(-square(a))};
  }
};

struct InvLogit : Takes<1> {
  template <class V>
  MCHMC_FN static Array<V, 2> at(V a) {
    const V lesser_odds = exp(-abs(a));
    const V greater = V(1) / (V(1) + lesser_odds);
    return {select(a < V(0), lesser_odds * greater, greater), lesser_odds * square(greater)};
  }
};

/// ln((1 + s)/(1 − s)) for s from 0 to ⅓, by its series. It is half the work of a general log1p.
template <class V>
MCHMC_FN V twice_atanh(V s) {
  using T = Scalar<V>;
  constexpr int kTerms = kIsFloat<T> ? 7 : 16;
  V series(0);
  MCHMC_UNROLL
  for (int k = kTerms - 1; k >= 0; --k) {
    series = series * square(s) + T(2) / static_cast<T>(2 * k + 1);
  }
  return s * series;
}

/// ln(eᵃ + eᵇ). Where both are −∞, so is the result.
struct LogAddExp : Takes<2> {
  template <class V>
  MCHMC_FN static Array<V, 3> at(V a, V b) {
    const Mask<V> a_is_less = a < b;
    const V lesser_odds = exp(select(a <= b && b <= a, V(0), -abs(a - b)));
    const V inverse_both = V(1) / ((V(1) + lesser_odds) * (V(2) + lesser_odds));
    const V greater = (V(2) + lesser_odds) * inverse_both;
    const V lesser = lesser_odds * greater;
    const V log1p_of_odds = twice_atanh(lesser_odds * (V(1) + lesser_odds) * inverse_both);
    return {select(a_is_less, b, a) + log1p_of_odds, select(a_is_less, lesser, greater),
            select(a_is_less, greater, lesser)};
  }
};

/// ln(1 + e^(sign·a)), for a sign of ±1 that is data: the loss of a logistic regression.
struct Softplus : Takes<2> {
  /// The value is the hinge, plus ln(1 + lesser odds).
  template <class V>
  struct Parts {
    V hinge;
    V lesser_odds;
  };

  template <class V>
  MCHMC_FN static Parts<V> parts_at(V sign, V a) {
    return {at_least(sign * a, 0), exp(-abs(a))};
  }

  template <class V>
  MCHMC_FN static Array<V, 3> at(V sign, V a) {
    const auto [hinge, odds] = parts_at(sign, a);
    const V share = select(sign * a < V(0), odds, V(1)) / (V(1) + odds);
    return {hinge + twice_atanh(odds / (V(2) + odds)), V(0), sign * share};
  }
};

/// −z²/2, for z = (y − mean)·inverse_sd.
struct NormalExponent : Takes<3> {
  template <class V>
  MCHMC_FN static Array<V, 4> at(V y, V mean, V inverse_sd) {
    const V z = (y - mean) * inverse_sd;
    return {V(-0.5) * square(z), -z * inverse_sd, z * inverse_sd, -z * (y - mean)};
  }
};

using Basic = List<Identity, Multiply, Add, Subtract, AbsorbingMultiply, Divide, Less, LessOrEqual,
                   Select, Held, Sqrt, Exp, Expm1, Log, Log1p, Tanh, Sin, Cos, Erf, Lgamma,
                   InvLogit, LogAddExp, Softplus, NormalExponent, LogBeta, Floor, Atan2>;

/// Reverse mode has a rule for each of these, and never asks at() for their derivatives.
template <class P>
inline constexpr bool kHasPlainDerivatives =
    List<Identity, Multiply, Add, Subtract, AbsorbingMultiply, Less, LessOrEqual, Select, Held, Exp,
         Floor>::contains<P>();

}  // namespace mchmc::detail::primitive
