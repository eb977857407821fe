#pragma once

// Uniform and normal variates, as a pure function of seed, chain, step and purpose. The seed is
// Philox's key. The other three make its counter, with the number of a block of four variates.
// Since no generator has a state, threads and launch sizes cannot change a draw.

#include <cstdint>
#include <numbers>

#include "cuda/core/team.hpp"
#include "cuda/core/value.hpp"
#include "cuda/random/philox.hpp"

namespace mchmc::detail {

enum class Purpose : std::uint32_t {
  kStartPosition,
  kStartDirection,
  kDecoherence,
  kMetropolis,
  kHost,
  kRelocation,
  kGeneratedValues,
  kSurvey,
  kReference,
  kResampling,
};

/// The random words that go with a value type. A pack specialises this.
template <class V>
struct RandomLanes {
  using Word = std::uint32_t;
  static constexpr int kBlocksAtOnce = 1;

  MCHMC_FN static Word chain_numbers(std::uint32_t first) { return first; }

  /// The middle of one of 2²³ (float) or 2³² (double) equal cells of (0, 1).
  MCHMC_FN static V uniform(Word word) {
    if constexpr (kIsFloat<V>) {
      return static_cast<float>(word >> 9) * 0x1p-23F + 0x1p-24F;
    } else {
      return static_cast<double>(word) * 0x1p-32 + 0x1p-33;
    }
  }
};

/// 1 − x²/(n(n+1))·(1 − x²/((n+2)(n+3))·(…)) with n = First: the Taylor series of cos x for
/// First = 1, and of (sin x)/x for First = 2. `coefficient` is that of the leading term.
template <int First, int Terms, class V>
MCHMC_FN V trigonometric_series(V x_squared, double coefficient = 1) {
  const V leading(static_cast<Scalar<V>>(coefficient));
  if constexpr (Terms == 1) {
    return leading;
  } else {
    const double next = -coefficient / (First * (First + 1));
    return trigonometric_series<First + 2, Terms - 1>(x_squared, next) * x_squared + leading;
  }
}

/// Box and Muller's map gives two unit normals from two uniforms. The first sets their radius.
template <class V>
MCHMC_FN V normal_radius(V uniform) {
  const V squared = Scalar<V>(-2) * log_of_positive(uniform);
#ifdef __CUDACC_RTC__
  return sqrt(abs(squared));  // The hardware's logarithm may have the wrong sign next to 1.
#else
  return sqrt(squared);
#endif
}

/// The second uniform sets the angle of the two normals. Half that angle is within ±π/2, where the
/// series reach full precision with no range reduction. The double-angle formulas do the rest.
template <class V>
MCHMC_FN Array<V, 2> normal_pair(V radius, V uniform) {
  using T = Scalar<V>;
  constexpr int kTerms = kIsFloat<T> ? 6 : 11;
  constexpr T kPi = std::numbers::pi_v<T>;
#ifdef __CUDACC_RTC__
  if constexpr (kIsFloat<V>) {
    // Within ±π, the hardware's sine and cosine are as good as the series.
    const V angle = uniform * (2 * kPi) - kPi;
    return {radius * __cosf(angle), radius * __sinf(angle)};
  }
#endif
  const V half_angle = uniform * kPi - kPi / 2;
  const V sine = half_angle * trigonometric_series<2, kTerms>(square(half_angle));
  const V cosine = trigonometric_series<1, kTerms + 1>(square(half_angle));
  const V chord = (radius + radius) * sine;
  return {radius - chord * sine, chord * cosine};
}

/// The random numbers of one chain, or pack of chains, for one step and purpose.
template <class V>
class RandomStream {
 public:
  MCHMC_FN RandomStream(std::uint64_t seed, std::uint32_t chain, std::uint64_t step,
                        Purpose purpose)
      : chain_(RandomLanes<V>::chain_numbers(chain)),
        seed_(seed),
        step_low_(static_cast<std::uint32_t>(step)),
        step_high_and_purpose_(static_cast<std::uint32_t>(step >> 32) << 8 |
                               static_cast<std::uint32_t>(purpose)) {}

  MCHMC_FN Array<V, 4> uniforms(int block) const {
    using Lanes = RandomLanes<V>;
    const Array<Word, 4> counter = {Word(static_cast<std::uint32_t>(block)), chain_,
                                    Word(step_low_), Word(step_high_and_purpose_)};
    const Array<Word, 4> words = philox(counter, seed_);
    return {Lanes::uniform(words[0]), Lanes::uniform(words[1]), Lanes::uniform(words[2]),
            Lanes::uniform(words[3])};
  }

  /// Calls sink(i, z) with an independent unit normal z for i in [0, count).
  template <class Team, class Sink>
  MCHMC_FN void for_each_normal(const Team& team, int count, Sink sink) const {
    // A block's four variates are placed a quarter of the vector apart, so that the members of a
    // team write to adjacent entries.
    const int blocks = (count + 3) / 4;
    constexpr int kAtOnce = RandomLanes<V>::kBlocksAtOnce;
    MCHMC_KEEP_LOOP
    for (int first = team.rank(); first < blocks; first += kAtOnce * team.size()) {
      const int made = kAtOnce == 1 || first + kAtOnce < blocks ? kAtOnce : blocks - first;
      Array<Array<V, 4>, kAtOnce> drawn;
      for (int b = 0; b < made; ++b) {
        drawn[b] = uniforms(first + b);
      }
      for (int b = 0; b < made; ++b) {
        drawn[b][0] = normal_radius(drawn[b][0]);
        drawn[b][2] = normal_radius(drawn[b][2]);
      }
      for (int b = 0; b < made; ++b) {
        const Array<V, 2> one = normal_pair(drawn[b][0], drawn[b][1]);
        const Array<V, 2> other = normal_pair(drawn[b][2], drawn[b][3]);
        const Array<V, 4> normal = {one[0], one[1], other[0], other[1]};
        MCHMC_UNROLL
        for (int k = 0; k < 4; ++k) {
          if (const int i = first + b + k * blocks; i < count) {
            sink(i, normal[k]);
          }
        }
      }
    }
    team.synchronise();
  }

 private:
  using Word = typename RandomLanes<V>::Word;

  Word chain_;
  std::uint64_t seed_;
  std::uint32_t step_low_;
  std::uint32_t step_high_and_purpose_;
};

}  // namespace mchmc::detail
