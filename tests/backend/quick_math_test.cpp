#include "cuda/core/quick_math.hpp"

#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>

namespace mchmc::detail {
namespace {

constexpr int kPoints = 20000;

Floats all_of(float x) {
  return Floats() + x;
}

TEST(QuickMath, ExpIsGoodToTwoRoundings) {
  for (int i = -kPoints; i <= kPoints; ++i) {
    const float x = 87.0F * static_cast<float>(i) / kPoints;
    ASSERT_NEAR(quick_exp(all_of(x))[0] / std::exp(double{x}), 1, FLT_EPSILON) << x;
  }
}

TEST(QuickMath, ExpKeepsItsLimits) {
  EXPECT_EQ(quick_exp(all_of(0))[0], 1);
  for (const float large : {90.0F, 1e30F, HUGE_VALF}) {
    EXPECT_EQ(quick_exp(all_of(large))[0], HUGE_VALF);
    EXPECT_EQ(quick_exp(all_of(-large))[0], 0);
  }
  EXPECT_TRUE(std::isnan(quick_exp(all_of(NAN))[0]));
}

TEST(QuickMath, LogIsGoodAlsoNearOne) {
  for (const double reach : {1e-4, 1.0, 87.0}) {
    for (int i = -kPoints; i <= kPoints; ++i) {
      const auto x = static_cast<float>(std::exp(reach * i / kPoints));
      const double expected = std::log(double{x});
      ASSERT_NEAR(quick_log(all_of(x))[0], expected, 3 * FLT_EPSILON * std::abs(expected)) << x;
    }
  }
}

TEST(QuickMath, Log1pKeepsTheDigitsOfASmallArgument) {
  for (const float x : {-0.9F, -0.25F, -1e-20F, 0.0F, 1e-6F, 0.4F, 0.45F, 1e30F}) {
    const double expected = std::log1p(double{x});
    EXPECT_NEAR(quick_log1p(all_of(x))[0], expected, 3 * FLT_EPSILON * std::abs(expected)) << x;
  }
}

}  // namespace
}  // namespace mchmc::detail
