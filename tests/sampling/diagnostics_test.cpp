#include <gmock/gmock.h>

#include <random>

#include "host/diagnostics/estimates.hpp"
#include "host/diagnostics/step_errors.hpp"
#include "host/tuning/matrix_functions.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

/// Chains of independent normal points, with the first chains' centres moved by `offset`.
Estimates independent_points(int chains, int points, int values, int moved_chains, double offset) {
  std::mt19937 engine(2);
  std::normal_distribution<double> normal;
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(1 + 2 * values, chains);
  sums.row(0) = points;
  for (int chain = 0; chain < chains; ++chain) {
    for (int index = 0; index < points * values; ++index) {
      const double y = 3 + 2 * (normal(engine) + (chain < moved_chains ? offset : 0));
      sums(1 + index % values, chain) += y;
      sums(1 + values + index % values, chain) += y * y;
    }
  }
  Scatter scatter(values);
  scatter.add(sums);
  return {{sums.rowwise().sum()},
          Eigen::ArrayXd::Zero(values),
          Eigen::ArrayXd::Constant(values, 3),
          scatter,
          scatter};
}

TEST(Estimates, OfIndependentPoints) {
  constexpr double kPoints = 2000 * 20;
  const Estimates estimates = independent_points(2000, 20, 1, 0, 0);
  const double tolerance = 4 * std::sqrt(2.0 / 2000);  // of a variance, from 2,000 chains
  EXPECT_NEAR(square(estimates.mcse_mean[0]) / (4 / kPoints), 1, tolerance);
  EXPECT_NEAR(square(estimates.mcse_sd[0]) / (2 / kPoints), 1, tolerance);
  EXPECT_NEAR(estimates.ess[0] / kPoints, 1, tolerance);
  EXPECT_NEAR(estimates.rhat[0], std::sqrt(20 / 19.0), tolerance / 40);
}

TEST(Estimates, DoNotCryWolfAmongManyValues) {
  EXPECT_FALSE(independent_points(32, 10, 2000, 0, 0).unmixed_value());
}

TEST(Estimates, SeeAFewChainsThatStandApart) {
  EXPECT_TRUE(independent_points(256, 100, 2, 4, 6).unmixed_value());
}

TEST(Quantiles, OfWeightedAndUnweightedPoints) {
  for (const char* sampler : {"mams", "mclmc"}) {
    const Summary summary = summary_of(
        {.target = "icg-esh", .dim = 3, .sampler = sampler, .chains = 1000, .accuracy = 0.001});
    for (const Parameter& parameter : summary.parameters) {
      // Over 10⁵ points enter the histograms. A normal's q05 errs 2.1 times as much as its mean.
      const double tolerance = 4 * 2.1 / std::sqrt(1e5);
      EXPECT_NEAR(parameter.q05 / parameter.sd, -1.6449, tolerance);
      EXPECT_NEAR(parameter.q50 / parameter.sd, 0, tolerance);
      EXPECT_NEAR(parameter.q95 / parameter.sd, 1.6449, tolerance);
    }
  }
}

TEST(Quantiles, AreMissingWhereTheBinsAreTooCoarse) {
  Histogram histogram{std::vector<Count>(kBins), 0, 1};
  histogram.counts[kBins / 2] = 100;
  EXPECT_TRUE(std::isnan(histogram.quantile(0.5)));
}

TEST(BiasBound, MatchesPublishedValuesBothWays) {
  EXPECT_NEAR(energy_variance_for_bias(0.1), 3.3e-3, 5e-5);
  EXPECT_NEAR(energy_variance_for_bias(0.01), 3.9e-6, 5e-8);
  EXPECT_NEAR(bias_at_energy_variance(energy_variance_for_bias(0.05)), 0.05, 1e-12);
}

TEST(DenseFit, RecoversANormalFromPointsOfAnyOtherSpread) {
  Eigen::MatrixXd covariance(2, 2);
  Eigen::MatrixXd precision(2, 2);
  Eigen::MatrixXd spread(2, 2);
  covariance << 2, 3, 3, 5;
  precision << 5, -3, -3, 2;
  spread << 7, -1, -1, 0.5;
  const Eigen::MatrixXd factor = factor_of_balance(spread, precision * spread * precision).value();
  EXPECT_EQ(factor(0, 1), 0);
  EXPECT_TRUE((factor * factor.transpose()).isApprox(covariance, 1e-10));
  EXPECT_FALSE(factor_of_balance(-spread, precision));
}

}  // namespace
}  // namespace mchmc::testing
