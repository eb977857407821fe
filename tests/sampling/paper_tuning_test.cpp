#include <gtest/gtest.h>

#include <random>

#include "host/tuning/autocorrelation.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

Summary run_with_paper_tuning(Job job) {
  job.sampler = "mclmc";
  job.tuning = "paper";
  return summary_of(job);
}

TEST(Autocorrelation, TimeOfAnAutoregression) {
  constexpr double kMemory = 0.8;
  std::mt19937 engine(1);
  std::normal_distribution<double> noise(0, std::sqrt(1 - square(kMemory)));
  Eigen::ArrayXXd series(4000, 32);
  double value = 0;
  for (double& entry : series.reshaped()) {
    entry = value = kMemory * value + noise(engine);
  }
  // Summed over a window of about 25 lags, the estimate's relative variance is 4·25/n.
  const double time = (1 + kMemory) / (1 - kMemory);
  EXPECT_NEAR(autocorrelation_time(series), time, 4 * time * std::sqrt(100.0 / 128000));
}

// On a unit normal, ε and L both grow as √d. Tuning stops within 10% of its fixed point.
TEST(PaperTuning, ScalesWithTheRootOfTheDimension) {
  const Summary small = run_with_paper_tuning({.target = "gaussian", .dim = 100, .steps = 10});
  const Summary large = run_with_paper_tuning({.target = "gaussian", .dim = 900, .steps = 10});
  EXPECT_NEAR(large.step_size / small.step_size, 3, 0.3);
  EXPECT_NEAR(large.decoherence_length / small.decoherence_length, 3, 0.45);
  // The paper finds ε = 5.6 and L = 10 best at d = 100.
  EXPECT_NEAR(std::log(small.step_size / 5.6), 0, std::log(1.5));
  EXPECT_NEAR(std::log(small.decoherence_length / 10), 0, std::log(1.5));
}

TEST(PaperTuning, SpendsExactlyTheWarmUpAskedFor) {
  for (const int steps : {0, 1, 7, 100, 1234}) {
    const Summary summary =
        run_with_paper_tuning({.target = "banana", .steps = 10, .warmup = steps});
    EXPECT_EQ(summary.warmup.gradients_per_chain, steps + 1);
  }
}

TEST(PaperTuning, LeavesGivenValuesAlone) {
  const Summary summary = run_with_paper_tuning(
      {.target = "banana", .steps = 10, .step_size = 0.25, .decoherence_length = 7});
  EXPECT_EQ(summary.step_size, 0.25);
  EXPECT_EQ(summary.decoherence_length, 7);
}

void expect_near_truth(const char* target, const char* data, int chains) {
  const auto table = data_file(data);
  const auto truth = data_file(std::string("truth/") + target + ".csv");
  if (!table || !truth) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  const Job job = {
      .target = target, .data = table, .truth = truth, .chains = chains, .steps = 20000};
  EXPECT_LT(run_with_paper_tuning(job).b2, 0.1);
}

TEST(PaperTuning, ReachesTheTruthOfGermanCredit) {
  expect_near_truth("german-credit", "data/german.data-numeric", 256);
}

TEST(PaperTuning, ReachesTheTruthOfStochasticVolatility) {
  expect_near_truth("stochastic-volatility", "data/sp500-returns.csv", 32);
}

}  // namespace
}  // namespace mchmc::testing
