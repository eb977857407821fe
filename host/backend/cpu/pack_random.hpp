#pragma once

// Random words for a pack of chains.

#include <cstdint>

#include "cuda/random/variates.hpp"
#include "host/backend/cpu/pack.hpp"

namespace mchmc::detail {
inline namespace MCHMC_ISA {

using WideLanes [[gnu::vector_size(sizeof(Pack<double>))]] = std::uint64_t;
using NarrowLanes [[gnu::vector_size(sizeof(Pack<double>))]] = std::uint32_t;

/// The full product of each lane's low 32 bits and the factor. xsimd has no such operation.
MCHMC_FN WideLanes multiply_low_halves(WideLanes words, std::uint32_t factor) {
  const WideLanes factors = WideLanes{} + factor;
#if defined(__AVX512F__)
  return WideLanes(_mm512_mul_epu32(__m512i(words), __m512i(factors)));
#elif defined(__AVX2__)
  return WideLanes(_mm256_mul_epu32(__m256i(words), __m256i(factors)));
#elif defined(__SSE2__) && !defined(__AVX__)
  return WideLanes(_mm_mul_epu32(__m128i(words), __m128i(factors)));
#else
  return (words & 0xFFFFFFFFU) * factors;
#endif
}

/// A 32-bit word for each chain, in the low half of a 64-bit lane; the high half is junk. Philox
/// then needs no shuffles. Floats take two registers, for the even chains and the odd ones.
template <class T>
struct PackWord {
  static constexpr int kRegisters = kIsFloat<T> ? 2 : 1;

  WideLanes registers[kRegisters];

  PackWord() = default;

  MCHMC_FN explicit PackWord(std::uint32_t word) {
    for (WideLanes& lanes : registers) {
      lanes = WideLanes(NarrowLanes{} + word);
    }
  }

  MCHMC_FN friend PackWord operator^(PackWord a, const PackWord& b) {
    for (int r = 0; r < kRegisters; ++r) {
      a.registers[r] ^= b.registers[r];
    }
    return a;
  }

  MCHMC_FN friend WideProduct<PackWord> multiply_wide(const PackWord& word, std::uint32_t factor) {
    WideProduct<PackWord> product;
    for (int r = 0; r < kRegisters; ++r) {
      product.low.registers[r] = multiply_low_halves(word.registers[r], factor);
      product.high.registers[r] = product.low.registers[r] >> 32;
    }
    return product;
  }
};

}  // namespace MCHMC_ISA

template <class T>
struct RandomLanes<Pack<T>> {
  using Word = PackWord<T>;
  /// This many blocks go through three short loops: for uniforms, radii and angles. A CPU overlaps
  /// the iterations of a short loop, but not those of a long one.
  static constexpr int kBlocksAtOnce = 16;

  MCHMC_FN static Word chain_numbers(std::uint32_t first) {
    Word numbers(first);
    MCHMC_UNROLL
    for (int lane = 0; lane < Pack<T>::kLanes; ++lane) {
      numbers.registers[lane % Word::kRegisters][lane / Word::kRegisters] += lane;
    }
    return numbers;
  }

  /// The same value as for one chain: the word becomes the mantissa of a number in [1, 2).
  MCHMC_FN static Pack<T> uniform(const Word& word) {
    const WideLanes shifted_last = word.registers[Word::kRegisters - 1] << 32;
    if constexpr (kIsFloat<T>) {
      const auto words = NarrowLanes((word.registers[0] & 0xFFFFFFFFU) | shifted_last);
      return __builtin_bit_cast(Pack<T>, words >> 9 | 0x3F800000U) - (1 - 0x1p-24F);
    } else {
      return __builtin_bit_cast(Pack<T>, shifted_last >> 12 | 0x3FF0000000000000U) - (1 - 0x1p-33);
    }
  }
};

}  // namespace mchmc::detail
