#pragma once

// Philox4x32-10 (Salmon et al., SC 2011) is a generator with no state: it scrambles a counter of
// four 32-bit words, under a 64-bit key, into four random words. The device calls cuRAND's, and the
// host computes the same words itself, for one chain or for a pack.

#include <cstdint>

#ifdef __CUDACC__
#include <curand_philox4x32_x.h>
#endif

#include "cuda/core/portability.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

template <class Word>
struct WideProduct {
  Word high;
  Word low;
};

MCHMC_FN WideProduct<std::uint32_t> multiply_wide(std::uint32_t word, std::uint32_t factor) {
  const std::uint64_t product = static_cast<std::uint64_t>(word) * factor;
  return {static_cast<std::uint32_t>(product >> 32), static_cast<std::uint32_t>(product)};
}

/// Word is std::uint32_t, or a SIMD pack of them.
template <class Word>
MCHMC_FN Array<Word, 4> philox(Array<Word, 4> counter, std::uint64_t key) {
  auto key_low = static_cast<std::uint32_t>(key);
  auto key_high = static_cast<std::uint32_t>(key >> 32);
#ifdef __CUDA_ARCH__
  const uint4 words =
      curand_Philox4x32_10({counter[0], counter[1], counter[2], counter[3]}, {key_low, key_high});
  return {words.x, words.y, words.z, words.w};
#else
  constexpr int kRounds = 10;
  constexpr std::uint32_t kFirstMultiplier = 0xD2511F53U;
  constexpr std::uint32_t kSecondMultiplier = 0xCD9E8D57U;
  constexpr std::uint32_t kLowKeyIncrement = 0x9E3779B9U;
  constexpr std::uint32_t kHighKeyIncrement = 0xBB67AE85U;
  MCHMC_UNROLL
  for (int round = 0; round < kRounds; ++round) {
    const WideProduct<Word> first = multiply_wide(counter[0], kFirstMultiplier);
    const WideProduct<Word> second = multiply_wide(counter[2], kSecondMultiplier);
    counter = {second.high ^ counter[1] ^ Word(key_low), second.low,
               first.high ^ counter[3] ^ Word(key_high), first.low};
    key_low += kLowKeyIncrement;
    key_high += kHighKeyIncrement;
  }
  return counter;
#endif
}

}  // namespace mchmc::detail
