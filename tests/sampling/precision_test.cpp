// Float is kept where it is enough, and left where it is not.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include <mchmc/mchmc.hpp>
#include "targets/compiler/primitives/primitives.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::Contains;

/// x is N(0.3, 0.01²), from a datum of which float keeps only the whole part.
void late_epoch(Model& m) {
  m += normal_lpdf(m.scalar("x") + 2e7, 2e7 + 0.3, 0.01);
}

/// Float rounds the datum and nothing else, so ln p is smooth, and only tilted.
void rounded_datum(Model& m) {
  const Value x = m.scalar("x");
  m += normal_lpdf(x, 0, 1);
  m += x * select(x < 1e30, 2e7 + 0.5, 0) - x * select(x < 1e30, 2e7, 0);
}

TEST(Precision, IsMeasuredWithAnyNumberOfChains) {
  for (const int chains : {1, 4, 256}) {
    SCOPED_TRACE(chains);
    const Summary summary = summary_of({.chains = chains}, traced(late_epoch));
    EXPECT_EQ(summary.job.precision, "double");
    expect_right(summary, {{0.3, 0.01}});
    expect_right(summary_of({.chains = chains}, traced(rounded_datum)), {{0.5, 1}});
  }
}

TEST(Precision, IsMeasuredOnCuda) {
  MCHMC_REQUIRE_CUDA();
  const Summary summary = sample({.chains = 32, .accuracy = 0.05, .backend = "cuda"}, late_epoch);
  EXPECT_EQ(summary.job.precision, "double");
  expect_right(summary, {{0.3, 0.01}});
}

TEST(Precision, SeesDigitsThatOnlyAReportedValueLoses) {
  const Target target = traced([](Model& m) {
    const Value shift = m.scalar("shift");
    m += normal_lpdf(shift, 0.1, 0.001);
    m.report("epoch", 2459000 + shift);
  });
  expect_right(summary_of({}, target), {{0.1, 0.001}, {2459000.1, 0.001}});
  EXPECT_THAT(warning_codes(summary_of({.precision = "float"}, target)), Contains("rounding"));
}

TEST(Precision, PassesOverAValueThatIsZeroButForRounding) {
  const Summary summary = summary_of({}, traced([](Model& m) {
                                       const Value x = m.vector("x", 7);
                                       m += normal_lpdf(x, 0, 1);
                                       m.report("nothing", sum(x - sum(x) / 7));
                                     }));
  EXPECT_EQ(summary.job.precision, "float");
}

TEST(Precision, StaysFloatWhereOnlyTheWayToTheMassIsCoarse) {
  const Summary summary = summary_of({}, independent_normal({1e5, 0}, {100, 1}));
  EXPECT_EQ(summary.job.precision, "float");
  expect_right(summary, {{1e5, 100}, {0, 1}});
}

TEST(Precision, IsMeasuredAfterARunWithNoWarmUp) {
  const Job job = {.steps = 200, .warmup = 0, .precision = "float"};
  EXPECT_THAT(warning_codes(summary_of(job, traced(rounded_datum))), Contains("rounding"));
}

TEST(Precision, MovesToDoubleFromWhereTheChainsAre) {
  const Target far = traced([](Model& m) {
    const Value shift = m.scalar("shift");
    m += normal_lpdf(shift, 30, 0.01);
    m.report("epoch", 2459000 + shift);
  });
  detail::Run run(make_plan({.backend = "cpu"}, model_of(far)));
  while (run.plan().hardware.precision == Precision::kFloat) {
    ASSERT_TRUE(run.proceed());
  }
  while (run.proceed()) {
  }
  // At the starts, ln p is −4.5e6.
  EXPECT_GT(run.conclude()->warmup_course.front().median_log_density, -10);
}

class FloatDensity : public OnEachBackend {
 protected:
  /// The sd of float's error in ln p, over points around this one.
  static double noise_of(const Target& target, const std::vector<double>& centre, double spread) {
    constexpr int kPoints = 6;
    Eigen::ArrayXd errors(kPoints);
    for (int k = 0; k < kPoints; ++k) {
      std::vector<double> x = centre;
      for (double& coordinate : x) {
        coordinate = static_cast<float>(coordinate + spread * std::sin(k + coordinate));
      }
      errors[k] = evaluated(target, x, in(Precision::kFloat)).log_density -
                  evaluated(target, x).log_density;
    }
    return std::sqrt((errors - errors.mean()).square().mean());
  }
};
MCHMC_ON_EACH_BACKEND(FloatDensity);

// ln p is near −5e4, where floats are 0.004 apart. One running sum errs by about 0.2.
TEST_P(FloatDensity, KeepsTheDigitsOfALongSum) {
  std::mt19937 engine(1);
  std::normal_distribution<double> normal;
  std::vector<double> y(100'000);
  std::generate(y.begin(), y.end(), [&] { return normal(engine); });
  const Target as_terms = traced([&](Model& m) { m += normal_lpdf(y, m.scalar("mu"), 1); });
  const Target as_inner_sum = traced([&](Model& m) {
    const Value squares = sum(square(Value(y) - m.scalar("mu")));
    m += select(squares > 0, -squares / 2, 0);
  });
  EXPECT_LT(noise_of(as_terms, {0}, 0.003), 0.004);
  EXPECT_LT(noise_of(as_inner_sum, {0}, 0.003), 0.004);
}

// As differences of ln Γ, each of these errs by about 10 at 10⁷.
TEST_P(FloatDensity, KeepsTheDigitsOfRatiosOfGammaFunctions) {
  const std::vector<Value (*)(const Value&)> densities = {
      [](const Value& large) { return neg_binomial_2_log_lpmf(7, 2, large); },
      [](const Value& large) { return student_t_lpdf(1, large, 0, 1); },
      [](const Value& large) { return beta_lpdf(2e-7, 2, large); }};
  for (const auto density : densities) {
    const Target target = traced([&](Model& m) { m += density(m.scalar("large", lower(0))); });
    const double at = std::log(1e7);
    EXPECT_LT(noise_of(target, {at}, 0.5), 1e-4);
    EXPECT_NEAR(evaluated(target, {at}, in(Precision::kFloat)).gradient[0],
                evaluated(target, {at}).gradient[0], 1e-4);
  }
}

TEST(LogBeta, MatchesTheStandardLibraryAtEverySize) {
  for (const double a : {1e-6, 0.3, 1.0, 7.9, 8.0, 50.0, 1e4}) {
    for (const double b : {1e-3, 0.5, 2.0, 9.0, 300.0}) {
      const auto log_gamma = [](long double x) { return std::lgamma(x); };
      const auto expected =
          static_cast<double>(log_gamma(a) + log_gamma(b) - log_gamma(0.0L + a + b));
      EXPECT_NEAR(primitive::LogBeta::at(a, b)[0], expected, 1e-13 * (1 + abs(expected)));
    }
  }
  EXPECT_TRUE(std::isnan(primitive::LogBeta::at(-1.0, 2.0)[0]));
}

TEST(Precision, AdviceFitsABatchedDensity) {
  const BatchedDensity<float> coarse = {1, Memory::kHost, [](const Batch<float>& batch) {
                                          for (int i = 0; i < batch.chains; ++i) {
                                            batch.gradients[i] = -batch.positions[i];
                                            batch.log_densities[i] =
                                                3e6F - square(batch.positions[i]) / 2;
                                          }
                                        }};
  const Summary summary = sample({.steps = 100}, coarse);
  ASSERT_THAT(warning_codes(summary), Contains("rounding"));
  EXPECT_THAT(summary.warnings[0].message, ::testing::EndsWith("give a BatchedDensity<double>"));
}

}  // namespace
}  // namespace mchmc::testing
