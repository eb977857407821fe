#include <gmock/gmock.h>

#include <numbers>
#include <set>

#include "cuda/random/variates.hpp"

namespace mchmc::detail {
namespace {

using ::testing::ElementsAre;
using Words = Array<std::uint32_t, 4>;

TEST(Philox, MatchesTheRandom123Vectors) {
  EXPECT_THAT(philox(Words{0, 0, 0, 0}, 0).items,
              ElementsAre(0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8));
  EXPECT_THAT(philox(Words{~0U, ~0U, ~0U, ~0U}, ~std::uint64_t{0}).items,
              ElementsAre(0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd));
  EXPECT_THAT(
      philox(Words{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0a4093822).items,
      ElementsAre(0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1));
}

TEST(RandomStream, EveryPartOfTheCounterGivesNewNumbers) {
  const auto first = [](std::uint64_t seed, std::uint32_t chain, std::uint64_t step,
                        Purpose purpose, int block) {
    return RandomStream<double>(seed, chain, step, purpose).uniforms(block)[0];
  };
  const std::uint64_t high = std::uint64_t{1} << 32;
  const std::set<double> values = {
      first(0, 0, 0, Purpose::kStartPosition, 0),    first(1, 0, 0, Purpose::kStartPosition, 0),
      first(high, 0, 0, Purpose::kStartPosition, 0), first(0, 1, 0, Purpose::kStartPosition, 0),
      first(0, 0, 1, Purpose::kStartPosition, 0),    first(0, 0, high, Purpose::kStartPosition, 0),
      first(0, 0, 0, Purpose::kStartDirection, 0),   first(0, 0, 0, Purpose::kStartPosition, 1)};
  EXPECT_EQ(values.size(), 8U);
}

TEST(NormalPair, IsTheBoxMullerMap) {
  for (const double radial : {1e-7, 0.01, 0.5, 0.999}) {
    for (int cell = 0; cell < 64; ++cell) {
      const double angular = (cell + 0.5) / 64;
      const double radius = std::sqrt(-2 * std::log(radial));
      const double angle = 2 * std::numbers::pi * (angular - 0.5);
      const auto wide = normal_pair(normal_radius(radial), angular);
      EXPECT_NEAR(wide[0], radius * std::cos(angle), 1e-14);
      EXPECT_NEAR(wide[1], radius * std::sin(angle), 1e-14);
      const auto narrow =
          normal_pair(normal_radius(static_cast<float>(radial)), static_cast<float>(angular));
      EXPECT_NEAR(narrow[0], wide[0], 4e-6);
      EXPECT_NEAR(narrow[1], wide[1], 4e-6);
    }
  }
}

TEST(RandomStream, NormalsHaveTheRightMomentsAndNoCorrelation) {
  constexpr int kCount = 400001;
  std::vector<double> z(kCount, NAN);
  RandomStream<float>(3, 0, 0, Purpose::kHost)
      .for_each_normal(Solo{}, kCount, [&](int i, float value) { z[i] = value; });
  const auto mean_of = [&](auto term) { return sum(Solo{}, kCount, term) / kCount; };
  const double tolerance = 4 / std::sqrt(kCount);  // times the sd of one term
  EXPECT_NEAR(mean_of([&](int i) { return z[i]; }), 0, tolerance);
  EXPECT_NEAR(mean_of([&](int i) { return square(z[i]); }), 1, tolerance * std::sqrt(2));
  EXPECT_NEAR(mean_of([&](int i) { return square(square(z[i])); }), 3, tolerance * std::sqrt(96));
  const int quarter = (kCount + 3) / 4;
  for (const int lag : {1, quarter, 2 * quarter}) {
    EXPECT_NEAR(mean_of([&](int i) { return z[i] * z[(i + lag) % kCount]; }), 0, tolerance);
  }
}

}  // namespace
}  // namespace mchmc::detail
