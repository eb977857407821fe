#pragma once

// exp and log for packs of floats, which bound the speed of most targets. xsimd's own spend much of
// their time on special cases.

#include <numbers>
#include <xsimd/xsimd.hpp>

#include "cuda/core/portability.hpp"

#ifndef MCHMC_ISA
#define MCHMC_ISA kBaseline
#endif

namespace mchmc::detail {
inline namespace MCHMC_ISA {

using Floats = xsimd::batch<float>;
using FloatBits = xsimd::batch<std::int32_t>;
inline constexpr int kFractionBits = 23;

/// NaN passes through. The argument of min and max that a NaN must be in depends on xsimd's
/// version.
MCHMC_FN Floats clamped(Floats low, Floats x, Floats high) {
#if XSIMD_VERSION_MAJOR >= 14
  return xsimd::max(xsimd::min(x, high), low);
#else
  return xsimd::max(low, xsimd::min(high, x));
#endif
}

/// eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2. It is 0 below 2⁻¹²⁶ and infinite above 2¹²⁷, give or take √2.
MCHMC_FN Floats quick_exp(Floats x) {
  // Adding it rounds to a whole number, and leaves k as a biased exponent in the lowest bits.
  constexpr float kRounder = 0x1.8p23F + 127;
  // ln 2 = kHead + kTail, where kHead has so few bits that k·kHead is exact.
  constexpr float kHead = 355.0F / 512;
  constexpr auto kTail = static_cast<float>(std::numbers::ln2 - kHead);

  const Floats bounded = clamped(Floats(-88), x, Floats(89));
  const Floats rounded = bounded * std::numbers::log2e_v<float> + kRounder;
  const Floats k = rounded - kRounder;
  const Floats r = (bounded - k * kHead) - k * kTail;
  // A least-squares fit at Chebyshev's nodes, good to 4e-9.
  const Floats z = r * r;
  const Floats rest =
      (0.49999989F + 0.16666518F * r) + z * ((0.04166953F + 0.00836892F * r) + z * 0.00137514F);
  const FloatBits power = __builtin_bit_cast(FloatBits, rounded) << kFractionBits;
  return (1.0F + (r + z * rest)) * __builtin_bit_cast(Floats, power);
}

/// ln(2ᵏ·m) = k·ln 2 + 2·atanh((m − 1)/(m + 1)), with m within √2 of 1. For positive, finite and
/// normal numbers only.
MCHMC_FN Floats quick_log(Floats x) {
  constexpr auto kLeastM = __builtin_bit_cast(std::int32_t, 1 / std::numbers::sqrt2_v<float>);
  const auto bits = __builtin_bit_cast(FloatBits, x);
  const FloatBits k = (bits - kLeastM) >> kFractionBits;
  const auto m = __builtin_bit_cast(Floats, bits - (k << kFractionBits));
  const Floats s = (m - 1.0F) / (m + 1.0F);
  const Floats z = s * s;
  const Floats series = (2.0F + 2.0F / 3 * z) + z * z * (2.0F / 5 + 2.0F / 7 * z);
  return xsimd::to_float(k) * std::numbers::ln2_v<float> + s * series;
}

MCHMC_FN xsimd::batch<double> quick_exp(xsimd::batch<double> x) {
  return xsimd::exp(x);
}

MCHMC_FN xsimd::batch<double> quick_log(xsimd::batch<double> x) {
  return xsimd::log(x);
}

}  // namespace MCHMC_ISA
}  // namespace mchmc::detail
