// With no option, the answer is right, its error bars are honest, and it comes quickly.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "host/job/names.hpp"
#include "host/studies/study.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::Contains;
using ::testing::IsEmpty;

constexpr std::array<std::uint64_t, 5> kSeeds = {0, 1, 2, 3, 4};

void expect_right_on_every_seed(Job job, const std::vector<Truth>& truth) {
  for (const std::uint64_t seed : kSeeds) {
    SCOPED_TRACE(fmt::format("{}, seed {}", *job.target, seed));
    job.seed = seed;
    const Summary summary = summary_of(job);
    expect_right(summary, truth);
    EXPECT_EQ(summary.job.precision, "float");
    for (const Parameter& parameter : summary.parameters) {
      EXPECT_LE(std::max(parameter.mcse_mean, parameter.mcse_sd), 0.02 * parameter.sd);
      EXPECT_LT(parameter.rhat, 1.05);
    }
  }
}

std::optional<Job> german_credit() {
  const auto data = data_file("data/german.data-numeric");
  const auto truth = data_file("truth/german-credit.csv");
  return data && truth ? std::optional(Job{.target = "german-credit", .data = data, .truth = truth})
                       : std::nullopt;
}

TEST(Defaults, AreRightOnTheBuiltInTargets) {
  for (const Job& job : {Job{"gaussian"}, Job{"icg-esh"}, Job{"icg"},
                         Job{.target = "icg", .kappa = 1e5}, Job{"banana"}, Job{"rosenbrock"}}) {
    expect_right_on_every_seed(job, truth_of(job));
  }
}

TEST(Defaults, AreFlaggedOnHeavyTailsAndGiveTheMedians) {
  for (const std::uint64_t seed : kSeeds) {
    SCOPED_TRACE(seed);
    const Summary summary = summary_of({.target = "cauchy", .dim = 10, .seed = seed});
    EXPECT_THAT(warning_codes(summary), Contains("hidden-tails"));
    // The surprisal has the density 1/π at its median, whose error is 1/(2·density·√ESS).
    for (const Parameter& surprisal : summary.parameters) {
      const double error = std::numbers::pi / 2 / std::sqrt(surprisal.ess);
      EXPECT_NEAR(surprisal.q50, std::log(2 * std::numbers::pi), 5 * error);
    }
  }
}

TEST(Defaults, AreRightOnStochasticVolatility) {
  const auto data = data_file("data/sp500-returns.csv");
  const auto truth = data_file("truth/stochastic-volatility.csv");
  if (!data || !truth) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  const Summary summary =
      summary_of({.target = "stochastic-volatility", .data = data, .truth = truth});
  EXPECT_LT(summary.b2, 0.05);
  EXPECT_THAT(warning_codes(summary), IsEmpty());
}

TEST(Defaults, AreRightOnGermanCredit) {
  const std::optional<Job> job = german_credit();
  if (!job) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  std::vector<Truth> truth = truth_in(*job->truth);
  for (Truth& row : truth) {
    row.error_of_mean = 0.002;
    row.error_of_sd = 0.01;
  }
  expect_right_on_every_seed(*job, truth);
  EXPECT_LT(gradients_in(summary_of(*job)), 1.5e6);
}

TEST(Defaults, AreRightWithFewChains) {
  for (const int chains : {1, 4, 31, 33}) {
    SCOPED_TRACE(chains);
    const Job job = {.target = "icg", .dim = 20, .kappa = 1e5, .chains = chains};
    const Summary summary = summary_of(job);
    expect_right(summary, truth_of(job));
    EXPECT_EQ(summary.preconditioner, "dense");
  }
}

TEST(Defaults, AreRightOnCuda) {
  MCHMC_REQUIRE_CUDA();
  const Job job = {
      .target = "icg", .dim = 4, .kappa = 1e4, .chains = 64, .accuracy = 0.04, .backend = "cuda"};
  const Summary summary = summary_of(job);
  expect_right(summary, truth_of(job));
  EXPECT_EQ(summary.preconditioner, "dense");
  EXPECT_NEAR(summary.parameters[3].q95, 16.45, 4 * 2.1 * 0.04 * 10);
}

void expect_honest_intervals(Job job) {
  const std::vector<Truth> truth = truth_of(job);
  expect_intervals_to_cover(truth, [&](std::uint64_t seed) {
    job.seed = seed;
    return summary_of(job);
  });
}

TEST(Intervals, CoverTheBanana) {
  expect_honest_intervals({"banana"});
}

TEST(Intervals, CoverANormal) {
  expect_honest_intervals({.target = "gaussian", .dim = 10});
}

// Their errors come from stretches of the chains.
TEST(Intervals, CoverANormalWithFewerChains) {
  expect_honest_intervals({.target = "gaussian", .dim = 10, .chains = 32});
}

TEST(Intervals, CoverANormalWithFourChains) {
  expect_honest_intervals({.target = "gaussian", .dim = 10, .chains = 4});
}

// At this step size the bias is a small part of the standard error.
TEST(Intervals, CoverWithWeights) {
  expect_honest_intervals({.target = "gaussian", .dim = 4, .sampler = "mclmc", .step_size = 0.3});
}

TEST(Bias, MamsHasNone) {
  const ScratchFolder folder;
  const auto data =
      folder.write("normal.json", R"({"mean": [0, 0], "covariance": [[1, 0.9], [0.9, 1]]})");
  for (const auto& preconditioner : kPreconditioners) {
    const Summary summary = summary_of({.target = "gaussian",
                                        .data = data,
                                        .accuracy = 0.001,
                                        .preconditioner = std::string(preconditioner.name)});
    EXPECT_THAT(z_scores(summary, {{0, 1}}), ::testing::Each(::testing::DoubleNear(0, 4)))
        << preconditioner.name;
    EXPECT_TRUE(!preconditioner.value || summary.preconditioner == preconditioner.name);
    EXPECT_THAT(warning_codes(summary), IsEmpty());
  }
}

TEST(Bias, OfAnUnadjustedSamplerStaysBelowTheAccuracy) {
  const Summary summary = summary_of({.target = "gaussian", .sampler = "mclmc", .accuracy = 0.01});
  EXPECT_NEAR(mean_variance(summary), 1, 0.01);
  EXPECT_THAT(warning_codes(summary), IsEmpty());
}

TEST(Bias, AtAGivenStepSizeIsStated) {
  const Summary summary = summary_of({.target = "gaussian",
                                      .sampler = "mclmc",
                                      .integrator = "leapfrog",
                                      .steps = 4000,
                                      .step_size = 6.3});
  EXPECT_THAT(warning_codes(summary), ::testing::ElementsAre("step-size-bias"));
  // The statement is a bound, and a fairly tight one.
  EXPECT_GT(summary.likely_variance_bias, mean_variance(summary) - 1);
  EXPECT_LT(summary.likely_variance_bias, 2 * (mean_variance(summary) - 1));
}

TEST(Warnings, EshIsNotMixed) {
  EXPECT_THAT(warning_codes(summary_of({.target = "icg-esh", .sampler = "esh"})),
              Contains("not-mixed"));
}

TEST(Warnings, BimodalFromBothModesIsRightOrFlagged) {
  const ScratchFolder folder;
  std::string starts;
  for (int chain = 0; chain < 256; ++chain) {
    starts += chain % 2 == 0 ? "0" : "8";
    for (int i = 1; i < 50; ++i) {
      starts += ",0";
    }
    starts += '\n';
  }
  const Job job = {
      .target = "bimodal", .init = folder.write("starts.csv", starts), .tempering = "off"};
  expect_right_or_flagged(summary_of(job), truth_of(job), "not-mixed");
}

TEST(Warnings, AShortWarmUpIsNotSettled) {
  EXPECT_THAT(warning_codes(summary_of({.target = "rosenbrock", .steps = 10, .warmup = 10})),
              Contains("warmup-not-settled"));
}

TEST(Warnings, TooLongAStepDiverges) {
  EXPECT_THAT(
      warning_codes(summary_of({.target = "funnel", .steps = 2000, .warmup = 500, .step_size = 2})),
      Contains("divergent-steps"));
}

TEST(Warnings, ChainsThatNeverMoveAreNotMixed) {
  const ScratchFolder folder;
  const Job job = {.target = "banana",
                   .init = folder.write("start.csv", "1,1"),
                   .steps = 100,
                   .warmup = 0,
                   .step_size = 1e3};
  EXPECT_THAT(warning_codes(summary_of(job)), Contains("not-mixed"));
}

TEST(WarmUp, SpendsExactlyTheStepsAskedFor) {
  for (const int chains : {1, 64}) {
    for (const int steps : {0, 1, 2, 3, 7, 100, 1234}) {
      const Summary summary = summary_of({.target = "gaussian",
                                          .dim = 30,
                                          .integrator = "leapfrog",
                                          .chains = chains,
                                          .steps = 1,
                                          .warmup = steps});
      EXPECT_EQ(summary.warmup.gradients_per_chain, steps + 1);
      EXPECT_EQ(summary.sampling.gradients_per_chain, 1);
      EXPECT_TRUE(std::isfinite(summary.parameters[0].mean));
    }
  }
}

TEST(WarmUp, LeavesGivenValuesAloneAndUnpreconditioned) {
  const Summary summary =
      summary_of({.target = "icg-esh", .step_size = 0.5, .decoherence_length = 7});
  EXPECT_EQ(summary.step_size, 0.5);
  EXPECT_EQ(summary.decoherence_length, 7);
  EXPECT_EQ(summary.preconditioner, "none");
  expect_right(summary, truth_of({"icg-esh"}));
}

double median_cold_start(Job job) {
  std::vector<double> costs;
  job.backend = "cpu";
  for (const std::uint64_t seed : kSeeds) {
    job.seed = seed;
    const StudyResult result = row_named(studies(), "cold-start").run({job});
    costs.push_back(result.json["rows"][0]["gradients_per_chain"]);
  }
  std::sort(costs.begin(), costs.end());
  return costs[costs.size() / 2];
}

TEST(ColdStart, TakesFewGradients) {
  EXPECT_LE(median_cold_start({"banana"}), 30);
  EXPECT_LE(median_cold_start({.target = "icg", .kappa = 1e5}), 40);
  EXPECT_LE(median_cold_start({"rosenbrock"}), 150);
}

TEST(ColdStart, TakesFewGradientsOnGermanCredit) {
  const std::optional<Job> job = german_credit();
  if (!job) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  EXPECT_LE(median_cold_start(*job), 150);
}

}  // namespace
}  // namespace mchmc::testing
