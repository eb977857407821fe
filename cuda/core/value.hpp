#pragma once

// Every equation is a template on a value type V: float or double for the chain of one GPU thread,
// or a SIMD pack of chains on the CPU. This file gives float and double the vocabulary of a pack.

#include <cfloat>
#include <cmath>
#include <type_traits>

#include "cuda/core/quick_log.hpp"

namespace mchmc::detail {

template <class V>
struct ScalarOf {
  using Type = typename V::Scalar;
};

template <std::floating_point T>
struct ScalarOf<T> {
  using Type = T;
};

/// float or double: one lane of V.
template <class V>
using Scalar = typename ScalarOf<V>::Type;

template <class V>
using Mask = decltype(V{} < V{});

template <class T>
inline constexpr bool kIsFloat = std::is_same_v<T, float>;
template <class T>
inline constexpr T kEpsilon = kIsFloat<T> ? T(FLT_EPSILON) : T(DBL_EPSILON);
template <class T>
inline constexpr T kLargest = kIsFloat<T> ? T(FLT_MAX) : T(DBL_MAX);
template <class T>
inline constexpr T kSmallest = kIsFloat<T> ? T(FLT_MIN) : T(DBL_MIN);

using std::abs;
using std::atan;
using std::cos;
using std::erf;
using std::exp;
using std::expm1;
using std::floor;
using std::log;
using std::log1p;
using std::sin;
using std::sqrt;

template <std::floating_point T>
MCHMC_FN T select(bool condition, T if_true, T if_false) {
  return condition ? if_true : if_false;
}

/// ln, for a value that is positive, finite and not subnormal. In float it is quicker than log.
template <std::floating_point T>
MCHMC_FN T log_of_positive(T value) {
  if constexpr (kIsFloat<T>) {
#ifdef __CUDACC_RTC__
    return __logf(value);  // The hardware's errs by up to 2⁻²¹, even next to 1.
#else
    return quick_log(value);
#endif
  } else {
    return log(value);
  }
}

MCHMC_FN bool any(bool condition) {
  return condition;
}

template <class V>
MCHMC_FN V square(V value) {
  return value * value;
}

/// NaN passes through.
template <class V>
MCHMC_FN V at_most(V value, Scalar<V> bound) {
  return select(value > bound, V(bound), value);
}

/// NaN passes through.
template <class V>
MCHMC_FN V at_least(V value, Scalar<V> bound) {
  return select(value < bound, V(bound), value);
}

template <class V>
MCHMC_FN Mask<V> is_finite(V value) {
  return abs(value) <= kLargest<Scalar<V>>;
}

/// The logarithm of a float where `quick`, from quick_log, does not hold, and else `quick`.
template <class V>
MCHMC_FN V with_limits_of_log(V value, V quick) {
  const V upwards = select(value <= kLargest<float>, quick, value);
  return select(value < kSmallest<float>, select(value < 0, V(NAN), V(-INFINITY)), upwards);
}

/// A setting rounded for both precisions on the host, so that float kernels touch no double.
class Real {
 public:
  constexpr Real(double value = 0) : as_double_(value), as_float_(static_cast<float>(value)) {}

  template <class T>
  MCHMC_FN T as() const {
    if constexpr (kIsFloat<T>) {
      return as_float_;
    } else {
      return as_double_;
    }
  }

 private:
  double as_double_;
  float as_float_;
};

}  // namespace mchmc::detail
