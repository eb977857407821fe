#pragma once

// Sums of a primitive over a block of rows, for generated code. A sum of logarithms is the
// logarithm of a product, and so takes one for the whole block.

#include "targets/compiler/primitives/primitives.hpp"

namespace mchmc::detail::generated {

/// The floats of a value, as quick_log takes them. A KernelPack has an overload of its own.
MCHMC_FN float floats_of(float value) {
  return value;
}

template <class Primitive, class V, bool IsFloat = kIsFloat<Scalar<V>>>
class SumOf {
 public:
  MCHMC_FN void add(V a) { sum_ += Primitive::at(a)[0]; }
  MCHMC_FN V value() const { return sum_; }

 private:
  V sum_ = V(0);
};

/// The powers of two are added up apart, so that the product stays in range.
template <class V>
class SumOf<primitive::Log, V, true> {
 public:
  MCHMC_FN void add(V a) {
    const Split<Plain> split(floats_of(a));
    powers_ += split.k;
    product_ *= split.m;
    least_ = select(a < least_, a, least_);
    plain_sum_ += a;
  }

  /// The plain sum shows whether any argument was infinite or NaN.
  MCHMC_FN V value() const {
    const V quick(quick_log(product_) + Split<Plain>::log_of_power(powers_));
    const V sum = with_limits_of_log(least_, quick);
    return select(is_finite(plain_sum_), sum, sum + plain_sum_);
  }

 private:
  using Plain = decltype(floats_of(V()));

  typename Split<Plain>::Whole powers_ = {};
  Plain product_ = Plain() + 1;
  V least_ = V(1);
  V plain_sum_ = V(0);
};

/// Small arguments take a series, since 1 + a would lose their digits.
template <class V>
class SumOf<primitive::Log1p, V, true> {
 public:
  MCHMC_FN void add(V a) {
    using T = Scalar<V>;
    constexpr T kLargestOfSeries = 0x1p-8;
    const Mask<V> is_small = abs(a) < kLargestOfSeries;
    const V small = select(is_small, a, V(0));
    logs_.add(V(1) + (a - small));
    series_ += small * (V(1) + small * (T(-0.5) + small * T(1.0 / 3)));
  }

  MCHMC_FN V value() const { return logs_.value() + series_; }

 private:
  SumOf<primitive::Log, V, true> logs_;
  V series_ = V(0);
};

/// It keeps Π(1 + odds) − 1, in which small odds keep their digits. That is below 2^kTermsPerBlock.
template <class V, bool IsFloat>
class SumOf<primitive::Softplus, V, IsFloat> {
 public:
  MCHMC_FN void add(V sign, V a) {
    const auto [hinge, odds] = primitive::Softplus::parts_at(sign, a);
    hinges_ += hinge;
    excess_ = excess_ * (V(1) + odds) + odds;
  }

  MCHMC_FN V value() const { return hinges_ + log1p(excess_); }

 private:
  V hinges_ = V(0);
  V excess_ = V(0);
};

}  // namespace mchmc::detail::generated
