#include "cuda/dynamics/kick.hpp"

#include <gtest/gtest.h>

namespace mchmc::detail {
namespace {

template <class T>
struct Kicked {
  Array<T, 3> u;
  T log_growth;
};

template <class T>
Kicked<T> kicked(Array<T, 3> u, Array<T, 3> force, T rate) {
  const T log_growth =
      kick(Solo{}, 3, Vector<T>{u.items}, Vector<T>{force.items}, rate, [](int, T) {});
  return {u, log_growth};
}

/// For e = (1, 0, 0) and u at this angle from −e, by the half-angle form, which cannot cancel.
Kicked<long double> reference(long double angle, long double delta) {
  const long double towards = square(std::sin(angle / 2)) * std::exp(delta);
  const long double away = square(std::cos(angle / 2)) * std::exp(-delta);
  const long double growth = towards + away;
  return {{(towards - away) / growth, std::sin(angle) / growth, 0}, std::log(growth)};
}

template <class T>
class Kick : public ::testing::Test {};
using Precisions = ::testing::Types<float, double>;
TYPED_TEST_SUITE(Kick, Precisions, );

TYPED_TEST(Kick, MatchesLongDoubleAlsoAgainstTheForce) {
  using T = TypeParam;
  for (const double angle : {0.0, 1e-4, 0.3, 1.5, 3.0}) {
    for (const double delta : {1e-6, 1e-3, 0.5, 5.0, 9.0, 20.0, 100.0, -0.5}) {
      SCOPED_TRACE(::testing::Message() << "angle " << angle << ", delta " << delta);
      const Array<T, 3> u = {T(-std::cos(angle)), T(std::sin(angle)), 0};
      const Kicked<T> result = kicked<T>(u, {4, 0, 0}, T(delta / 4));
      const Kicked<long double> expected = reference(angle, T(delta));
      const double tolerance = 20 * kEpsilon<T>;
      EXPECT_NEAR(std::hypot(result.u[0], result.u[1], result.u[2]), 1, tolerance);
      EXPECT_NEAR(result.u[0], expected.u[0], tolerance);
      EXPECT_NEAR(result.u[1], expected.u[1], tolerance);
      // The reference's own logarithm is good to its epsilon, however small δ is.
      EXPECT_NEAR(result.log_growth, expected.log_growth, tolerance * abs(delta) + 1e-18);
    }
  }
}

TYPED_TEST(Kick, KeepsUnitLengthAgainstASlantedForce) {
  using T = TypeParam;
  const Array<T, 3> force = {T(0.3), T(-1.1), T(0.7)};
  for (const double offset : {0.0, 1e-4}) {
    for (const double rate : {1e-6, 1.0, 10.0, 100.0, -0.5}) {
      const Kicked<T> result =
          kicked<T>({T(offset) - force[0], -force[1], -force[2]}, force, T(rate));
      EXPECT_NEAR(std::hypot(result.u[0], result.u[1], result.u[2]), 1, 20 * kEpsilon<T>);
      EXPECT_TRUE(std::isfinite(result.log_growth));
    }
  }
}

TYPED_TEST(Kick, OnlyNormalisesWhereThereIsNoForce) {
  using T = TypeParam;
  const Kicked<T> result = kicked<T>({3, 0, 4}, {0, 0, 0}, 1);
  EXPECT_NEAR(result.u[0], 0.6, 2 * kEpsilon<T>);
  EXPECT_NEAR(result.u[2], 0.8, 2 * kEpsilon<T>);
  EXPECT_EQ(result.log_growth, 0);
}

}  // namespace
}  // namespace mchmc::detail
