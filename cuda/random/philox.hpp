#pragma once

// Philox4x32-10 (Salmon et al., SC 2011) is a generator with no state: it scrambles a counter of
// four 32-bit words, under a 64-bit key, into four random words. They are the words of cuRAND's,
// which serves neither a pack nor a machine without the toolkit's headers.

#include <cstdint>

#include "cuda/core/portability.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

template <class Word>
struct WideProduct {
  Word high;
  Word low;
};

MCHMC_FN WideProduct<std::uint32_t> multiply_wide(std::uint32_t word, std::uint32_t factor) {
#ifdef __CUDA_ARCH__
  return {__umulhi(word, factor), word * factor};  // or the compiler does the rounds in 64 bits
#else
  const std::uint64_t product = static_cast<std::uint64_t>(word) * factor;
  return {static_cast<std::uint32_t>(product >> 32), static_cast<std::uint32_t>(product)};
#endif
}

template <class Word>
MCHMC_FN Word exclusive_or(Word a, Word b, Word c) {
#ifdef __CUDA_ARCH__
  // One instruction does it, from the truth table of a ^ b ^ c.
  Word result;
  asm("lop3.b32 %0, %1, %2, %3, 0x96;" : "=r"(result) : "r"(a), "r"(b), "r"(c));
  return result;
#else
  return a ^ b ^ c;
#endif
}

/// Word is std::uint32_t, or a SIMD pack of them.
template <class Word>
MCHMC_FN Array<Word, 4> philox(Array<Word, 4> counter, std::uint64_t key) {
  auto key_low = static_cast<std::uint32_t>(key);
  auto key_high = static_cast<std::uint32_t>(key >> 32);
  constexpr int kRounds = 10;
  constexpr std::uint32_t kFirstMultiplier = 0xD2511F53U;
  constexpr std::uint32_t kSecondMultiplier = 0xCD9E8D57U;
  constexpr std::uint32_t kLowKeyIncrement = 0x9E3779B9U;
  constexpr std::uint32_t kHighKeyIncrement = 0xBB67AE85U;
  MCHMC_UNROLL
  for (int round = 0; round < kRounds; ++round) {
    const WideProduct<Word> first = multiply_wide(counter[0], kFirstMultiplier);
    const WideProduct<Word> second = multiply_wide(counter[2], kSecondMultiplier);
    counter = {exclusive_or(second.high, counter[1], Word(key_low)), second.low,
               exclusive_or(first.high, counter[3], Word(key_high)), first.low};
    key_low += kLowKeyIncrement;
    key_high += kHighKeyIncrement;
  }
  return counter;
}

}  // namespace mchmc::detail
