#pragma once

// The logarithm with no special cases. F is a float, or a CPU's register of floats.

#include <cstdint>
#include <numbers>
#include <type_traits>

#include "cuda/core/portability.hpp"

namespace mchmc::detail {

inline constexpr int kFractionBits = 23;

/// x = 2ᵏ·m, with m within √2 of 1.
template <class F>
struct Split {
  using Whole = std::conditional_t<std::is_same_v<F, float>, std::int32_t, decltype(F() < F())>;

  Whole k;
  F m;

  MCHMC_FN explicit Split(F x)
      : k((__builtin_bit_cast(Whole, x) - kLeastM) >> kFractionBits),
        m(__builtin_bit_cast(F, __builtin_bit_cast(Whole, x) - (k << kFractionBits))) {}

  MCHMC_FN static F log_of_power(Whole exponent) {
    if constexpr (std::is_same_v<F, float>) {
      return static_cast<float>(exponent) * std::numbers::ln2_v<float>;
    } else {
#ifndef __CUDACC__
      return __builtin_convertvector(exponent, F) * std::numbers::ln2_v<float>;
#endif
    }
  }

  /// ln x = k·ln 2 + 2·atanh((m − 1)/(m + 1)).
  MCHMC_FN F log(F m_less_one) const {
    const F s = m_less_one / (m + 1.0F);
    const F z = s * s;
    const F series = (2.0F + 2.0F / 3 * z) + z * z * (2.0F / 5 + 2.0F / 7 * z);
    return log_of_power(k) + s * series;
  }

 private:
  static constexpr std::int32_t kLeastM = 0x3F3504F3;  // the bits of 1/√2
};

/// For positive, finite and normal numbers only.
template <class F>
MCHMC_FN F quick_log(F x) {
  const Split<F> split(x);
  return split.log(split.m - 1.0F);
}

/// Likewise, for 1 + x.
template <class F>
MCHMC_FN F quick_log1p(F x) {
  const Split<F> split(1.0F + x);
  return split.log(split.k == 0 ? x : split.m - 1.0F);
}

}  // namespace mchmc::detail
