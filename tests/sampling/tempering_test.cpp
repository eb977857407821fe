// Separate modes and the evidence, on problems whose truth is known.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <Eigen/Dense>
#include <numbers>
#include <random>

#include <mchmc/mchmc.hpp>
#include "host/job/options.hpp"
#include "host/tempering/particles.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

constexpr double kLogMassOfSchools = -31.311;

Job tempered_example(const std::string& name, double accuracy, DataArrays data = {}) {
  return {.target = fmt::format("{}/examples/evidence/{}.stan", MCHMC_SOURCE_DIR, name),
          .data_arrays = std::move(data),
          .accuracy = accuracy,
          .tempering = "on",
          .backend = "cpu"};
}

void expect_evidence(const Summary& summary, double truth) {
  EXPECT_NEAR(summary.log_evidence, truth, 4 * summary.log_evidence_error);
  EXPECT_NEAR(summary.log_evidence, truth, 0.2);
  EXPECT_THAT(warning_codes(summary), IsEmpty());
}

Summary tempered_program(const std::string& text, const std::string& tempering = "on") {
  const ScratchFolder folder;
  return sample(
      {.target = folder.write("model.stan", text), .tempering = tempering, .backend = "cpu"});
}

/// 0.3·N(−4, 1) + 0.7·N(4, 0.5²) in the first coordinate, with the mass e².
void two_modes(Model& m) {
  const Value x = m.vector("x", 2);
  m += 2 + log_mix(0.3, normal_lpdf(x[0], -4, 1), normal_lpdf(x[0], 4, 0.5));
  m += normal_lpdf(x[1], 0, 1);
  m.generate("is_right", select(x[0] > 0, 1, 0));
}

void expect_two_modes(const Summary& summary) {
  EXPECT_NEAR(summary.log_evidence, 2, 4 * summary.log_evidence_error);
  EXPECT_NEAR(summary.parameters[0].mean, 1.6, 4 * summary.parameters[0].mcse_mean);
  EXPECT_NEAR(summary.parameters[2].mean, 0.7, 4 * summary.parameters[2].mcse_mean);
}

TEST(Particles, KeepToTheirGroupsAndEstimateEachMass) {
  detail::Particles particles({0, 4, 8});
  Eigen::ArrayXd weights(8);
  weights << 2, 0, 6, 0, 3, 3, 3, 15;
  particles.reweigh(2 * weights.log(), 0.5);
  // The groups' masses are 2 and 6.
  EXPECT_NEAR(particles.log_mass(), std::log(4), 1e-12);
  EXPECT_NEAR(particles.log_mass_error(), 0.5, 1e-12);
  ASSERT_TRUE(particles.needs_resampling());
  EXPECT_THAT(particles.resample(std::vector{0.9, 0.1}), ElementsAre(0, 2, 2, 2, 4, 6, 7, 7));
  EXPECT_NEAR(particles.ancestors_per_group(), (16.0 / 10 + 16.0 / 6) / 2, 1e-12);
}

TEST(Particles, TakeTheStepThatKeepsNineTenths) {
  // For the ratios ±a, the share that is kept is 1/(1 + tanh²(step·a)).
  constexpr double kRatio = 1e9;
  const double step = detail::Particles({0, 2}).choose_step(Eigen::Array2d(kRatio, -kRatio), 1);
  EXPECT_NEAR(step * kRatio, std::atanh(1.0 / 3), 0.01);
}

TEST(Tempering, WeighsTheModesOfBimodalByDefault) {
  for (const std::uint64_t seed : {1, 2, 3, 4, 5}) {
    const Job job = {.target = "bimodal", .seed = seed};
    const Summary summary = summary_of(job);
    expect_right(summary, truth_of(job));
    EXPECT_NEAR(summary.parameters[0].mean / 8, 0.2, 0.03);
    EXPECT_THAT(summary.notes, Contains(HasSubstr("found separate modes")));
    EXPECT_EQ(summary.job.tempering, "on");
  }
}

TEST(Tempering, LeavesMinorModesEmptyByDefault) {
  const std::string folder = MCHMC_SOURCE_DIR "/tests/cases/minor-modes/";
  expect_right(summary_of({.target = folder + "model.hpp", .data = folder + "data.csv"}),
               {{1.756195, 0.025959}, {1.02648, 0.10517}, {0.17699, 0.16645}});
}

TEST(Tempering, MakesAMixtureWithNoOrderSymmetric) {
  const Summary summary = tempered_program(R"(
    parameters { vector[3] mu; }
    model {
      mu ~ normal(0, 10);
      for (n in 1:30) {
        real y = 6 * (n % 3) + sin(n);
        target += log_sum_exp([normal_lpdf(y | mu[1], 1), normal_lpdf(y | mu[2], 1), normal_lpdf(y | mu[3], 1)]);
      }
    })",
                                           "auto");
  EXPECT_THAT(warning_codes(summary), IsEmpty());
  for (int i = 0; i < 3; ++i) {
    const Parameter& one = summary.parameters[i];
    const Parameter& next = summary.parameters[(i + 1) % 3];
    EXPECT_NEAR(one.mean, next.mean, 4 * (one.mcse_mean + next.mcse_mean));
    EXPECT_GT(one.sd, 4);
  }
}

TEST(Tempering, ChangesNothingAndCostsNextToNothingWithOneMode) {
  for (const char* target : {"gaussian", "icg", "banana", "rosenbrock"}) {
    const Summary unasked = summary_of({.target = target});
    const Summary off = summary_of({.target = target, .tempering = "off"});
    EXPECT_EQ(to_csv(unasked), to_csv(off)) << target;
    EXPECT_LT(gradients_in(unasked), 1.03 * gradients_in(off)) << target;
    EXPECT_TRUE(std::isnan(unasked.log_evidence));
  }
}

TEST(Tempering, FlagsANarrowModeThatTakesOverLate) {
  const Summary summary = tempered_program(R"(
    parameters { vector[10] x; }
    model { target += log_mix(0.1, normal_lpdf(x | 0, 1), normal_lpdf(x | 0, 0.05)); })");
  expect_right_or_flagged(summary, {{0, std::sqrt(0.1 + 0.9 * 0.05 * 0.05)}}, "tempering-failed");
}

TEST(Tempering, FlagsANarrowModeThatNoStepEnters) {
  const Summary summary = tempered_program(R"(
    parameters { vector[3] x; }
    model { target += log_mix(0.1, normal_lpdf(x | 0, 1), normal_lpdf(x | 1, 0.03)); })");
  expect_right_or_flagged(summary, {{0.9, std::sqrt(0.19 + 0.9 * 0.03 * 0.03)}},
                          "tempering-failed");
}

TEST(Tempering, FlagsGroupsThatAreTooSmall) {
  Job job = tempered_example("wells", 0.02);
  job.chains = 64;
  EXPECT_THAT(warning_codes(sample(job)), Contains("tempering-failed"));
}

TEST(Tempering, RefusesWhatItCannotTune) {
  const Job on = {.target = "banana", .tempering = "on"};
  for (const Job& changes : {Job{.sampler = "mclmc"}, Job{.chains = 8}, Job{.warmup = 100}}) {
    EXPECT_THAT([&] { sample(detail::overridden(on, changes)); },
                ThrowsMessage<InputError>(HasSubstr("Job::tempering")));
  }
}

TEST(Tempering, ResumesAfterEveryPieceToTheSameBits) {
  const ScratchFolder folder;
  Job job = {.accuracy = 0.04, .backend = "cpu", .total_draws = 100, .out = folder / "whole"};
  const Summary whole = sample(job, two_modes);
  ASSERT_GT(whole.job.chains, 1024);  // It has turned tempering on, and made a second pass.
  expect_two_modes(whole);

  job.out = folder / "pieces";
  job.max_seconds = 0;
  EXPECT_THROW(sample(job, two_modes), Stopped);
  std::optional<Summary> resumed;
  while (!resumed) {
    try {
      resumed = resume(*job.out, {.max_seconds = 0}, two_modes);
    } catch (const Stopped&) {
      continue;
    }
  }
  EXPECT_EQ(to_csv(*resumed), to_csv(whole));
  EXPECT_EQ(resumed->log_evidence, whole.log_evidence);
  EXPECT_EQ(load_summary(*job.out).log_evidence_error, whole.log_evidence_error);
}

TEST(Tempering, RunsOnCudaWithBothEngines) {
  MCHMC_REQUIRE_NVRTC();
  for (const char* engine : {"interpreter", "compiled"}) {
    expect_two_modes(sample(
        {.chains = 256, .accuracy = 0.2, .tempering = "on", .backend = "cuda", .engine = engine},
        two_modes));
  }
}

TEST(Tempering, UnaskedGivesABatchedDensityNoMoreChainsThanItMayExpect) {
  int most_chains = 0;
  const auto two_wells = [&](const Batch<double>& batch) {
    most_chains = std::max(most_chains, batch.chains);
    for (int chain = 0; chain < batch.chains; ++chain) {
      const double x = batch.positions[chain];
      batch.log_densities[chain] = -30 * (x * x - 1) * (x * x - 1);
      batch.gradients[chain] = -120 * x * (x * x - 1);
    }
  };
  BatchedDensity<double> density = {.dimension = 1, .memory = Memory::kHost, .evaluate = two_wells};
  expect_right_or_flagged(sample({}, density), {{0, 0.9957}}, "accuracy-not-reached");
  EXPECT_EQ(most_chains, 256);

  density.takes_any_number_of_chains = true;
  EXPECT_THAT(warning_codes(sample({}, density)), IsEmpty());
  EXPECT_GT(most_chains, 256);
}

TEST(Tempering, TakesABatchedDensityOfOneCoordinate) {
  const BatchedDensity<double> normal = {.dimension = 1,
                                         .evaluate = [](const Batch<double>& batch) {
                                           for (int chain = 0; chain < batch.chains; ++chain) {
                                             const double z = (batch.positions[chain] - 30) / 0.1;
                                             batch.log_densities[chain] = -z * z / 2;
                                             batch.gradients[chain] = -z / 0.1;
                                           }
                                         }};
  expect_evidence(sample({.tempering = "on"}, normal),
                  std::log(0.1 * std::sqrt(2 * std::numbers::pi)));
}

TEST(EvidenceOf, TheEggBox) {
  expect_evidence(sample(tempered_example("egg_box", 0.03)), 235.856);
}

TEST(EvidenceOf, TheShells) {
  for (const auto& [dimension, truth] : {std::pair(2, -1.746), {10, -14.590}, {30, -60.128}}) {
    expect_evidence(sample(tempered_example("shells", 0.03, {{"D", dimension}})), truth);
  }
}

TEST(EvidenceOf, TheWells) {
  const Summary summary = sample(tempered_example("wells", 0.04));
  expect_evidence(summary, 164.696);
  EXPECT_NEAR(summary.parameters.back().mean, 0.8443, 4 * summary.parameters.back().mcse_mean);
}

TEST(EvidenceOf, TheCentredSchools) {
  expect_evidence(sample(tempered_example("schools", 0.02)), kLogMassOfSchools);
}

TEST(EvidenceOf, AConjugateRegression) {
  constexpr int kCases = 150;
  constexpr int kSlopes = 100;
  std::mt19937 engine(1);
  std::normal_distribution<double> normal;
  const auto draw = [&] { return normal(engine); };
  const Eigen::MatrixXd cases =
      Eigen::MatrixXd::NullaryExpr(kSlopes, kCases, draw);  // a column each
  const Eigen::VectorXd y = cases.transpose() * Eigen::VectorXd::NullaryExpr(kSlopes, draw).eval() +
                            Eigen::VectorXd::NullaryExpr(kCases, draw);
  const Eigen::LLT<Eigen::MatrixXd> covariance(cases.transpose() * cases +
                                               Eigen::MatrixXd::Identity(kCases, kCases));
  const double truth = -y.dot(covariance.solve(y)) / 2 -
                       covariance.matrixLLT().diagonal().array().log().sum() -
                       kCases * std::log(2 * std::numbers::pi) / 2;
  const auto regression = [](Model& m) {
    const Value slopes = m.vector("slopes", kSlopes);
    m += normal_lpdf(slopes, 0, 1);
    m += normal_lpdf(m.data("y"), matmul(m.data("X"), slopes), 1);
  };
  const DataArrays data = {{"X", {{kCases, kSlopes}, {cases.data(), cases.data() + cases.size()}}},
                           {"y", std::vector<double>(y.begin(), y.end())}};
  expect_evidence(sample({.data_arrays = data, .tempering = "on", .backend = "cpu"}, regression),
                  truth);
}

TEST(EvidenceOf, ManySeedsLiesWithinItsIntervals) {
  constexpr int kManySeeds = 100;
  for (auto [job, truth] : {std::pair(tempered_example("schools", 0.04), kLogMassOfSchools),
                            {tempered_example("shells", 0.08, {{"D", 2}}), -1.746}}) {
    const CompiledModel model = compile_model(job);
    job.data_arrays.clear();
    job.threads = 1;
    int covered = 0;
    double squared_scores = 0;
    for (job.seed = 0; job.seed < kManySeeds; ++*job.seed) {
      const Summary summary = sample(job, model);
      const double score = (summary.log_evidence - truth) / summary.log_evidence_error;
      covered += std::abs(score) < 1.96 ? 1 : 0;
      squared_scores += score * score;
    }
    EXPECT_GE(covered, 90) << *job.target;
    // Errors that were too large would pass the first test.
    EXPECT_GT(squared_scores / kManySeeds, 1 - 4 * std::sqrt(2.0 / kManySeeds)) << *job.target;
  }
}

TEST(EvidenceOf, AnImproperPriorIsNotGiven) {
  const std::string likelihood = "[1, 2, 4, 3, 0]' ~ normal(mu, sigma); }";
  const std::string start =
      "parameters { real mu; real<lower=0> sigma; } model { mu ~ normal(0, 5);";
  const Summary flat = tempered_program(start + likelihood);
  EXPECT_TRUE(std::isnan(flat.log_evidence));
  EXPECT_THAT(flat.notes, Contains(HasSubstr("improper: give one to sigma")));

  const Summary by_hand = tempered_program(start + "target += -sigma;" + likelihood);
  const Summary by_name = tempered_program(start + "sigma ~ exponential(1);" + likelihood);
  EXPECT_NEAR(by_hand.log_evidence, by_name.log_evidence,
              4 * std::hypot(by_hand.log_evidence_error, by_name.log_evidence_error));
  EXPECT_THAT(by_name.notes, Contains(HasSubstr("bounds of sigma")));

  const auto in_the_kit = [](Model& m) {
    m += poisson_log_lpmf(std::vector{3.0, 5.0}, m.scalar("a"));
  };
  EXPECT_THAT(sample({.tempering = "on", .backend = "cpu"}, in_the_kit).notes,
              Contains(HasSubstr("improper: give one to a")));
}

}  // namespace
}  // namespace mchmc::testing
