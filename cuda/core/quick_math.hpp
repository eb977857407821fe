#pragma once

// exp for a CPU's register of floats. With quick_log.hpp it bounds the speed of most targets.
// xsimd's own spend much of their time on special cases.

#include <cstdint>
#include <numbers>

#include "cuda/core/quick_log.hpp"

#ifndef MCHMC_ISA
#define MCHMC_ISA kBaseline
#endif

namespace mchmc::detail {
inline namespace MCHMC_ISA {

#if defined(__AVX512F__)
inline constexpr int kVectorBytes = 64;
#elif defined(__AVX__)
inline constexpr int kVectorBytes = 32;
#else
inline constexpr int kVectorBytes = 16;
#endif

using Floats [[gnu::vector_size(kVectorBytes)]] = float;
using FloatBits [[gnu::vector_size(kVectorBytes)]] = std::int32_t;

/// NaN passes through. GCC does not find the two instructions by itself.
MCHMC_FN Floats clamped(Floats low, Floats x, Floats high) {
#if defined(__AVX512F__) || !defined(__SSE2__)
  return x < low ? low : (x > high ? high : x);
#elif defined(__AVX__)
  return __builtin_ia32_maxps256(low, __builtin_ia32_minps256(high, x));
#else
  return __builtin_ia32_maxps(low, __builtin_ia32_minps(high, x));
#endif
}

/// eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2. It is 0 below 2⁻¹²⁶ and infinite above 2¹²⁷, give or take √2.
MCHMC_FN Floats quick_exp(Floats x) {
  // Adding it rounds to a whole number, and leaves k as a biased exponent in the lowest bits.
  constexpr float kRounder = 0x1.8p23F + 127;
  // ln 2 = kHead + kTail, where kHead has so few bits that k·kHead is exact.
  constexpr float kHead = 355.0F / 512;
  constexpr auto kTail = static_cast<float>(std::numbers::ln2 - kHead);

  const Floats bounded = clamped(Floats() - 88, x, Floats() + 89);
  const Floats rounded = bounded * std::numbers::log2e_v<float> + kRounder;
  const Floats k = rounded - kRounder;
  const Floats r = (bounded - k * kHead) - k * kTail;
  // A least-squares fit at Chebyshev's nodes, good to 4e-9.
  const Floats z = r * r;
  const Floats rest =
      (0.49999989F + 0.16666518F * r) + z * ((0.04166953F + 0.00836892F * r) + z * 0.00137514F);
  return (1.0F + (r + z * rest)) * Floats(FloatBits(rounded) << kFractionBits);
}

}  // namespace MCHMC_ISA
}  // namespace mchmc::detail
