#include "host/backend/cpu/quick_math.hpp"

#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>

namespace mchmc::detail {
namespace {

constexpr int kPoints = 20000;

TEST(QuickMath, ExpIsGoodToTwoRoundings) {
  for (int i = -kPoints; i <= kPoints; ++i) {
    const float x = 87.0F * static_cast<float>(i) / kPoints;
    ASSERT_NEAR(quick_exp(Floats(x)).get(0) / std::exp(double{x}), 1, FLT_EPSILON) << x;
  }
}

TEST(QuickMath, ExpKeepsItsLimits) {
  EXPECT_EQ(quick_exp(Floats(0)).get(0), 1);
  for (const float large : {90.0F, 1e30F, HUGE_VALF}) {
    EXPECT_EQ(quick_exp(Floats(large)).get(0), HUGE_VALF);
    EXPECT_EQ(quick_exp(Floats(-large)).get(0), 0);
  }
  EXPECT_TRUE(std::isnan(quick_exp(Floats(NAN)).get(0)));
}

TEST(QuickMath, LogIsGoodAlsoNearOne) {
  for (const double reach : {1e-4, 1.0, 87.0}) {
    for (int i = -kPoints; i <= kPoints; ++i) {
      const auto x = static_cast<float>(std::exp(reach * i / kPoints));
      const double expected = std::log(double{x});
      ASSERT_NEAR(quick_log(Floats(x)).get(0), expected, 3 * FLT_EPSILON * std::abs(expected)) << x;
    }
  }
}

}  // namespace
}  // namespace mchmc::detail
