// The constraints that have Stan's transforms, and periodic parameters.

#include <gmock/gmock.h>

#include <Eigen/LU>
#include <numbers>

#include <mchmc/mchmc.hpp>
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using std::numbers::pi;
using ::testing::DoubleNear;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

std::vector<double> wavy_point(int dimension, double scale = 1) {
  std::vector<double> x(dimension);
  for (int i = 0; i < dimension; ++i) {
    x[i] = scale * std::sin(2.0 * i + 1);
  }
  return x;
}

struct StanType {
  const char* name;
  ModelFunction declare;
  // The values that span the volume which the Jacobian measures. None stands for all, with the
  // volume of the surface that they lie on.
  std::vector<int> free_entries;
};

// clang-format off
const std::vector<StanType> kStanTypes = {
  {"offset", [](Model& m) { m.vector("v", 2, offset(std::vector{1.0, -3.0})); }, {}},
  {"multiplier", [](Model& m) { m.vector("v", 2, multiplier(std::vector{0.5, 3.0})); }, {}},
  {"offset_multiplier", [](Model& m) {
     const Value sd = m.scalar("sd", lower(0));
     m.matrix("v", 2, 2, offset_multiplier(2 * sd, sd));
   }, {}},
  {"sum_to_zero", [](Model& m) { m.vector("v", 4, sum_to_zero_vector()); }, {}},
  {"sum_to_zero_rows", [](Model& m) { m.matrix("v", 3, 3, sum_to_zero_vector()); }, {}},
  {"ordered_rows", [](Model& m) { m.matrix("v", 3, 2, ordered()); }, {}},
  {"simplex_rows", [](Model& m) { m.matrix("v", 3, 3, simplex()); }, {0, 1, 3, 4, 6, 7}},
  {"cov_matrix", [](Model& m) { m.matrix("v", 3, 3, cov_matrix()); }, {0, 3, 4, 6, 7, 8}},
  {"corr_matrix", [](Model& m) { m.matrix("v", 4, 4, corr_matrix()); }, {4, 8, 9, 12, 13, 14}},
  {"cholesky_factor_cov", [](Model& m) { m.matrix("v", 4, 2, cholesky_factor_cov()); }, {}},
  {"cholesky_factor_corr", [](Model& m) { m.matrix("v", 4, 4, cholesky_factor_corr()); }, {4, 8, 9, 12, 13, 14}},
};
// clang-format on

class OfStan : public ::testing::TestWithParam<StanType> {
 protected:
  const CompiledModel model_ = compile_model({}, GetParam().declare);
  const detail::Target target_ = traced(GetParam().declare);
  const std::vector<double> point_ = wavy_point(model_.dimension());
};
INSTANTIATE_TEST_SUITE_P(, OfStan, ::testing::ValuesIn(kStanTypes),
                         [](const auto& test) { return test.param.name; });

TEST_P(OfStan, AddsTheLogOfItsJacobianWithAllConstants) {
  constexpr double kStep = 1e-5;
  Eigen::MatrixXd jacobian(target_.definition.names.size(), point_.size());
  for (int j = 0; j < jacobian.cols(); ++j) {
    std::vector<double> moved = point_;
    moved[j] = point_[j] + kStep;
    const std::vector<double> ahead = evaluated(target_, moved).reported;
    moved[j] = point_[j] - kStep;
    const std::vector<double> behind = evaluated(target_, moved).reported;
    for (int i = 0; i < jacobian.rows(); ++i) {
      jacobian(i, j) = (ahead[i] - behind[i]) / (2 * kStep);
    }
  }
  if (!GetParam().free_entries.empty()) {
    jacobian = jacobian(GetParam().free_entries, Eigen::all).eval();
  }
  EXPECT_NEAR(model_.evaluate(point_, {.backend = "cpu"}).log_densities[0],
              std::log((jacobian.transpose() * jacobian).determinant()) / 2, 1e-8);
  expect_gradient_matches_differences(target_, point_);
}

TEST_P(OfStan, MapsItsValuesBack) {
  EXPECT_THAT(model_.unconstrain(model_.constrain(point_)), Pointwise(DoubleNear(1e-10), point_));
}

TEST_P(OfStan, StaysFiniteFarOutInFloat) {
  for (const double scale : {0.0, -30.0, 30.0}) {
    const Evaluation result = evaluated(target_, wavy_point(model_.dimension(), scale), {});
    EXPECT_TRUE(std::isfinite(result.log_density)) << scale;
    EXPECT_THAT(result.reported, ::testing::Each(DoubleNear(0, 1e38))) << scale;
  }
}

TEST(StanTypes, NameTheirCoordinatesInStansOrder) {
  const detail::Target target = traced([](Model& m) {
    m.matrix("S", 2, 2, cov_matrix());
    m.matrix("R", 4, 4, corr_matrix());
    m.matrix("F", 3, 2, cholesky_factor_cov());
    m.matrix("L", 4, 4, cholesky_factor_corr());
    m.vector("z", 2, sum_to_zero_vector());
    m.vector("a", 2, periodic(0, 1));
  });
  EXPECT_THAT(
      target.definition.coordinates.all(),
      ::testing::ElementsAreArray(
          {"S[0,0]", "S[1,0]", "S[1,1]", "R[1,0]", "R[2,0]", "R[3,0]", "R[2,1]", "R[3,1]", "R[3,2]",
           "F[0,0]", "F[1,0]", "F[1,1]", "F[2,0]", "F[2,1]", "L[1,0]", "L[2,0]", "L[2,1]", "L[3,0]",
           "L[3,1]", "L[3,2]", "z[0]",   "a[0].x", "a[0].y", "a[1].x", "a[1].y"}));
}

TEST(StanTypes, ASumToZeroVectorHasStansBasis) {
  const detail::Target target = traced([](Model& m) { m.vector("z", 3, sum_to_zero_vector()); });
  EXPECT_THAT(evaluated(target, {std::sqrt(2), 10 * std::sqrt(6)}).reported,
              Pointwise(DoubleNear(1e-13), {11, 9, -20}));
}

TEST(StanTypes, MayHaveNoCoordinates) {
  const detail::Target target = traced([](Model& m) {
    m += square(m.scalar("x"));
    m += lkj_corr_lpdf(m.matrix("R", 1, 1, corr_matrix()), 2);
    m.vector("z", 1, sum_to_zero_vector());
    m.matrix("S", 0, 0, cov_matrix());
    m.matrix("p", 0, 3, simplex());
    m.vector("a", 0, periodic(0, 1));
  });
  EXPECT_THAT(evaluated(target, {5}).reported, ElementsAre(5, 1, 0));
}

TEST(StanTypes, ACorrelationsFactorOfOrder300HasUnitRows) {
  const CompiledModel model = compile_model({}, [](Model& m) {
    m += lkj_corr_cholesky_lpdf(m.matrix("L", 300, 300, cholesky_factor_corr()), 2);
  });
  const std::vector<double> point = wavy_point(model.dimension(), 0.3);
  EXPECT_THAT(model.unconstrain(model.constrain(point)), Pointwise(DoubleNear(1e-10), point));
  const double exact = model.evaluate(point, {.backend = "cpu"}).log_densities[0];
  EXPECT_NEAR(model.evaluate(point, {.backend = "cpu", .precision = "float"}).log_densities[0],
              exact, 2e-5 * std::abs(exact));
}

TEST(StanTypes, NameAValueOutsideTheirSupport) {
  const auto expect_refusal = [](const Constraint& constraint, const std::vector<double>& entries,
                                 const char* cause) {
    const CompiledModel model =
        compile_model({}, [&](Model& m) { m.matrix("v", 2, 2, constraint); });
    const DataArrays values = {{"v", DataArray({2, 2}, entries)}};
    EXPECT_THAT([&] { model.unconstrain(values); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal(cov_matrix(), {1, 0.5, 0.25, 1},
                 "symmetric, but v[1,0] is 0.25 and v[0,1] is 0.5");
  expect_refusal(cov_matrix(), {1, 2, 2, 1}, "'v' must be positive definite");
  expect_refusal(corr_matrix(), {1, 0, 0, 2}, "v[1,1] must be 1, not 2");
  expect_refusal(cholesky_factor_cov(), {1, 3, 0, 1}, "v[0,1] is above the diagonal");
  expect_refusal(cholesky_factor_cov(), {1, 0, 0, -1}, "v[1,1] must be above 0");
  expect_refusal(cholesky_factor_corr(), {1, 0, 3, 4}, "row 1 of 'v' must be 1, not 5");
  expect_refusal(unit_vector(), {1, 0, 3, 4}, "must have length 1, not 5");
  expect_refusal(sum_to_zero_vector(), {1, -1, 3, 4}, "must add up to 0, not 7");
}

TEST(StanTypes, NameAShapeOrABoundThatCannotBe) {
  const std::vector<std::pair<ModelFunction, const char*>> mistakes = {
      {[](Model& m) { m.vector("a", 2, cov_matrix()); }, "square matrix, not a vector of 2"},
      {[](Model& m) { m.matrix("a", 3, 2, cholesky_factor_corr()); }, "square matrix"},
      {[](Model& m) { m.matrix("a", 2, 3, cholesky_factor_cov()); }, "no more columns than rows"},
      {[](Model& m) { m.matrix("a", 100000, 100000, corr_matrix()); }, "impossible"},
      {[](Model& m) { m.vector("a", 1, unit_vector()); }, "at least two entries"},
      {[](Model& m) { m.scalar("a", sum_to_zero_vector()); }, "a scalar cannot be"},
      {[](Model& m) { m.scalar("a", multiplier(0)); }, "finite and positive"},
      {[](Model& m) { m.scalar("a", offset(HUGE_VAL)); }, "an offset must be finite"},
      {[](Model& m) { m.scalar("a", offset(std::vector{1.0})); }, "offset or multiplier of"},
      {[](Model& m) { m.scalar("a", periodic(1, 1)); }, "periodic() needs finite bounds"},
  };
  for (const auto& mistake : mistakes) {
    EXPECT_THAT([&] { traced(mistake.first); },
                ThrowsMessage<InputError>(HasSubstr(mistake.second)));
  }
}

/// Constant entries must be exact, and the others right. No warning may come of either.
void expect_constants_and_moments(Summary summary, const std::vector<Truth>& truth) {
  std::vector<Parameter> varying;
  std::vector<Truth> of_varying;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    const Parameter& found = summary.parameters.at(i);
    if (truth[i].sd > 0) {
      varying.push_back(found);
      of_varying.push_back(truth[i]);
    } else {
      EXPECT_THAT((std::vector{found.mean, found.q05, found.q95}), ::testing::Each(truth[i].mean));
    }
  }
  summary.parameters = varying;
  expect_right(summary, of_varying);
}

TEST(StanTypes, CorrelationsUnderLkjHaveTheirMoments) {
  // Each is a beta variable on (−1, 1), of variance 1/(2η + K − 1).
  const Truth one = {1, 0};
  const Truth between = {0, std::sqrt(1 / 6.0)};
  const Summary of_matrix = sample({.backend = "cpu"}, [](Model& m) {
    m += lkj_corr_lpdf(m.matrix("R", 3, 3, corr_matrix()), 2);
  });
  expect_constants_and_moments(
      of_matrix, {one, between, between, between, one, between, between, between, one});

  // The diagonal entry is √(1 − r²), for a uniform r.
  const Summary of_factor = sample({.backend = "cpu"}, [](Model& m) {
    m += lkj_corr_cholesky_lpdf(m.matrix("L", 2, 2, cholesky_factor_corr()), 1);
  });
  expect_constants_and_moments(
      of_factor,
      {one, {0, 0}, {0, std::sqrt(1 / 3.0)}, {pi / 4, std::sqrt(2 / 3.0 - pi * pi / 16)}});
}

TEST(StanTypes, ACovarianceUnderAWishartHasItsMoments) {
  const Summary summary = sample({.backend = "cpu"}, [](Model& m) {
    m += wishart_lpdf(m.matrix("S", 2, 2, cov_matrix()), 5,
                      reshape(std::vector{2.0, 0.5, 0.5, 1.0}, {2, 2}));
  });
  const Truth between = {2.5, std::sqrt(5 * 2.25)};
  expect_right(summary, {{10, std::sqrt(40)}, between, between, {5, std::sqrt(10)}});
}

TEST(StanTypes, AUnitVectorIsUniformOnItsSphere) {
  const Summary summary =
      sample({.backend = "cpu"}, [](Model& m) { m.matrix("u", 2, 3, unit_vector()); });
  expect_right(summary, {{0, std::sqrt(1 / 3.0)}});
}

/// The integral of a density of two coordinates, on a grid.
double integral_over_plane(const ModelFunction& declare) {
  constexpr double kSpacing = 0.125;
  constexpr int kReach = 56;
  std::vector<double> points;
  for (int i = -kReach; i < kReach; ++i) {
    for (int j = -kReach; j < kReach; ++j) {
      points.insert(points.end(), {(i + 0.5) * kSpacing, (j + 0.5) * kSpacing});
    }
  }
  const DensityValues values = compile_model({}, declare).evaluate(points, {.backend = "cpu"});
  double total = 0;
  for (const double log_density : values.log_densities) {
    total += std::exp(log_density) * kSpacing * kSpacing;
  }
  return total;
}

TEST(Periodic, AndAUnitVectorMeasureTheLengthOfTheirCircles) {
  EXPECT_NEAR(integral_over_plane([](Model& m) { m.scalar("hour", periodic(0, 24)); }), 24, 1e-8);
  EXPECT_NEAR(integral_over_plane([](Model& m) { m.vector("u", 2, unit_vector()); }), 2 * pi, 1e-8);
}

TEST(Periodic, WrapsAValueAroundAndKeepsItWithinItsBounds) {
  const auto declare = [](Model& m) { m += sin(m.vector("hour", 2, periodic(0, 24)) * pi / 12); };
  const CompiledModel model = compile_model({}, declare);
  EXPECT_THAT(model.constrain(model.unconstrain({{"hour", {26, -1}}})).at("hour").values,
              Pointwise(DoubleNear(1e-13), {2, 23}));
  expect_gradient_matches_differences(traced(declare), wavy_point(4));
  EXPECT_THAT(evaluated(traced(declare), {-1, 1e-20, -1, -1e-20}, {}).reported,
              ElementsAre(::testing::AllOf(::testing::Le(24), ::testing::Gt(23.999)),
                          ::testing::AllOf(::testing::Ge(0), ::testing::Lt(0.001))));
}

TEST(Periodic, IsRightWhenUniform) {
  const Summary summary =
      sample({.backend = "cpu"}, [](Model& m) { m.scalar("hour", periodic(0, 24)); });
  expect_right(summary, {{12, 24 / std::sqrt(12)}});
}

TEST(Periodic, IsRightWhenVeryConcentrated) {
  constexpr double kSd = 1e-3;
  const Summary summary = sample({.backend = "cpu"}, [](Model& m) {
    const Value angles = m.vector("angle", 2, periodic(-pi, pi));
    m -= 2 * square(sin((angles - std::vector{0.8, -2.5}) / 2) / kSd);
  });
  expect_right(summary, {{0.8, kSd}, {-2.5, kSd}});
}

}  // namespace
}  // namespace mchmc::testing
