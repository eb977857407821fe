#include <gmock/gmock.h>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

std::vector<double> test_point(int dimension) {
  std::vector<double> x(dimension);
  for (int i = 0; i < dimension; ++i) {
    x[i] = 0.3 * std::sin(i + 1);
  }
  return x;
}

class Targets : public OnEachBackend {
 protected:
  static double log_density(const Target& target, const std::vector<double>& x) {
    return chain_at(target, x, in(Precision::kDouble)).read({kLogDensity, 1}, 1)[0];
  }

  static std::vector<double> gradient(const Target& target, const std::vector<double>& x) {
    Ensemble chain = chain_at(target, x, in(Precision::kDouble));
    return chain.read(chain.layout().gradient, 1);
  }

  /// The figures are from an independent calculation: ln p(x) − ln p(0), and the gradient's ends.
  static void expect_values(const Job& job, double rise, double first, double last) {
    SCOPED_TRACE(*job.target);
    const Target target = target_of(job);
    const std::vector<double> x = test_point(target.definition.dimension);
    EXPECT_NEAR((log_density(target, x) - log_density(target, std::vector(x.size(), 0.0))) / rise,
                1, 1e-9);
    EXPECT_NEAR(gradient(target, x).front() / first, 1, 1e-9);
    EXPECT_NEAR(gradient(target, x).back() / last, 1, 1e-9);
  }
};
MCHMC_ON_EACH_BACKEND(Targets);

TEST_P(Targets, MatchKnownValues) {
  expect_values({"gaussian"}, -2.262077438, -0.2524412954, 0.1519096923);
  expect_values({"icg-esh"}, -7.683812553, -25.24412954, 0.07871245611);
  expect_values({"bimodal"}, -1.130206666, -0.2524412954, 0.07871245611);
  expect_values({"rosenbrock"}, -4.787640812, 0.6528253386, 3.482920221);
  expect_values({"funnel"}, -2.929897518, -0.1919615618, -9.2065953);
  expect_values({"cauchy"}, -43.56988639, -0.4746356698, -0.4673679216);
}

TEST_P(Targets, MatchKnownValuesOnRealData) {
  const auto credit = data_file("data/german.data-numeric");
  const auto returns = data_file("data/sp500-returns.csv");
  if (!credit || !returns) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  expect_values({"german-credit", credit}, -311.0252225, -453.5909523, -419.3444371);
  expect_values({"stochastic-volatility", returns}, -96968.48746, -447.4890675, -139.0830891);
}

TEST_P(Targets, BananaMatchesItsFormula) {
  const Target banana = target_of({"banana"});
  // At (10, 2) the ridge is at 0, and at the origin it is at −3.
  EXPECT_NEAR(log_density(banana, {10, 2}) - log_density(banana, {0, 0}), -0.5 - 2 + 4.5, 1e-12);
}

TEST_P(Targets, BimodalWeighsItsModesFourToOne) {
  const Target bimodal = target_of({.target = "bimodal", .dim = 2});
  EXPECT_NEAR(log_density(bimodal, {0, 0}) - log_density(bimodal, {8, 0}), std::log(4), 1e-12);
}

TEST_P(Targets, IcgIsIndependentInWhatItReports) {
  const Target icg = target_of({.target = "icg", .dim = 5, .kappa = 1e4});
  const std::vector<double> x = test_point(5);
  Ensemble chain = chain_at(icg, x, in(Precision::kDouble));
  chain.report({});
  const std::vector<double> reported = chain.read(chain.layout().reported, 1);
  double expected = 0;
  for (int i = 0; i < 5; ++i) {
    const double variance = std::pow(10, i - 2);
    EXPECT_NEAR(icg.definition.truth[i].second_moment / variance, 1, 1e-12);
    expected -= square(reported[i]) / variance / 2;
  }
  EXPECT_NEAR(log_density(icg, x), expected, 1e-10);
  EXPECT_GT(abs(reported[0] - x[0]), 1e-3) << "it is not rotated";
}

TEST_P(Targets, GradientsMatchFiniteDifferences) {
  constexpr double kStep = 1e-5;
  for (const std::string& name : builtin_names()) {
    const Target target = small_builtin(name);
    const int d = target.definition.dimension;
    std::vector<double> x = test_point(d);
    x[0] += name == "bimodal" ? 4 : 0;  // between the modes

    // Chain 2i is ahead along coordinate i, and chain 2i + 1 behind.
    NumberTable points{{}, 2 * d, d, {}};
    for (int chain = 0; chain < 2 * d; ++chain) {
      points.values.insert(points.values.end(), x.begin(), x.end());
      points.values[chain * d + chain / 2] += chain % 2 == 0 ? kStep : -kStep;
    }
    Ensemble ensemble(target, {.chains = 2 * d, .hardware = in(Precision::kDouble)});
    start_at(ensemble, points);
    const std::vector<double> values = ensemble.read({kLogDensity, 1}, 2 * d);
    const std::vector<double> slopes = gradient(target, x);
    for (int i = 0; i < d; ++i) {
      const double difference = (values[2 * i] - values[2 * i + 1]) / (2 * kStep);
      EXPECT_NEAR(slopes[i], difference, 1e-7 * (1 + abs(difference))) << name << ", " << i;
    }
  }
}

}  // namespace
}  // namespace mchmc::testing
