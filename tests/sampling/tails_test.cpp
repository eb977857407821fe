// Heavy tails, rare events and values that recur.

#include <gmock/gmock.h>

#include <numbers>

#include <mchmc/mchmc.hpp>
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

void half_cauchy(Model& m) {
  m += cauchy_lpdf(m.scalar("wild", lower(0)), 0, 1);
  m += normal_lpdf(m.scalar("tame"), 0, 1);
}

void expect_judged_by_quantiles(const Summary& summary) {
  ASSERT_THAT(warning_codes(summary), ElementsAre("heavy-tails"));
  EXPECT_THAT(summary.warnings[0].message, HasSubstr("wild"));
  EXPECT_THAT(summary.warnings[0].message, Not(HasSubstr("tame")));
  // The median is 1, and has the standard error 1/(2·density·√ESS).
  const Parameter& wild = summary.parameters[0];
  EXPECT_NEAR(wild.q50, 1, 4 * std::numbers::pi / 2 / std::sqrt(wild.ess));
  EXPECT_GT(wild.ess, square(1.25 / *summary.job.accuracy));
  EXPECT_LT(summary.sampling.gradients_per_chain, 20 * summary.warmup.gradients_per_chain);
}

TEST(Tails, AnInfiniteVarianceIsNamedAndJudgedByItsQuantiles) {
  expect_judged_by_quantiles(summary_of({}, traced(half_cauchy)));
}

TEST(Tails, AreJudgedOnCuda) {
  MCHMC_REQUIRE_CUDA();
  expect_judged_by_quantiles(sample({.chains = 128, .backend = "cuda"}, half_cauchy));
}

TEST(Tails, OfAFiniteVarianceAreWaitedFor) {
  const Target target =
      traced([](Model& m) { m += lognormal_lpdf(m.scalar("x", lower(0)), 0, 0.8); });
  const double mean = std::exp(0.32);
  for (const std::uint64_t seed : {0, 1, 2, 3, 4}) {
    expect_right(summary_of({.seed = seed}, target), {{mean, mean * std::sqrt(std::expm1(0.64))}});
  }
}

TEST(Tails, AreNotMistakenForAFewChainsInAnotherMode) {
  for (const double width : {0.02, 0.05, 0.2}) {
    const Summary summary =
        summary_of({.tempering = "off"}, traced([=](Model& m) {
                     const Value x = m.scalar("x");
                     m += normal_lpdf(m.scalar("y"), 0, 1);
                     m += log_sum_exp(normal_lpdf(x, 0, width), normal_lpdf(x, 4, width));
                   }));
    EXPECT_THAT(warning_codes(summary), ::testing::Contains("not-mixed")) << width;
    EXPECT_THAT(warning_codes(summary), Not(::testing::Contains("heavy-tails"))) << width;
  }
}

TEST(Tails, HaveTheIndexOfTheirPowerLaw) {
  for (const double index : {1.0, 2.0, 4.0}) {
    const auto survival = [&](int bin) { return std::pow(std::max(z_at_bin(bin), 1.0), -index); };
    Histogram histogram{std::vector<Count>(kBins), 0, 1};
    for (int bin = kBins / 2; bin < kBins; ++bin) {
      const double beyond = bin + 1 < kBins ? survival(bin + 1) : 0;
      histogram.counts[bin] = std::llround(1e12 * (survival(bin) - beyond));
    }
    // Taking a bin's points for its middle errs by under 2%.
    EXPECT_NEAR(tail_index_of(histogram, 1e5).value, index, 0.02 * index);
  }
}

/// The logarithm hides the tail of `wild`. `skewed` has a long tail of its own, which is harmless.
void cauchy_and_its_logarithm(Model& m) {
  const Value wild = m.vector("wild", 4);
  m += cauchy_lpdf(wild, 0, 1);
  m += lognormal_lpdf(m.scalar("skewed", lower(0)), 0, 0.8);
  m.report("logarithm", log1p(square(wild)));
}

void expect_the_logarithm_alone_to_hide_a_tail(const Summary& summary) {
  const auto warning = std::ranges::find(summary.warnings, "hidden-tails", &Warning::code);
  ASSERT_NE(warning, summary.warnings.end());
  EXPECT_THAT(warning->message, HasSubstr("logarithm"));
  EXPECT_THAT(warning->message, Not(HasSubstr("wild")));
  EXPECT_THAT(warning->message, Not(HasSubstr("skewed")));
}

TEST(HiddenTails, AreNamedBesideTheHeavyOnes) {
  const Summary summary = summary_of({}, traced(cauchy_and_its_logarithm));
  EXPECT_THAT(warning_codes(summary), ::testing::Contains("heavy-tails"));
  expect_the_logarithm_alone_to_hide_a_tail(summary);
}

/// A few steps from starts at the Cauchy's quantiles.
Summary summary_in_full_tails(const std::string& backend) {
  constexpr int kChains = 256;
  Job job = {.chains = kChains, .steps = 20, .warmup = 0, .step_size = 0.5, .backend = backend};
  job.watch = "logarithm,skewed";
  for (int chain = 0; chain < kChains; ++chain) {
    const double wild = std::tan(std::numbers::pi * ((chain + 0.5) / kChains - 0.5));
    job.init_points.insert(job.init_points.end(), {wild, wild, wild, wild, 0});
  }
  return sample(job, cauchy_and_its_logarithm);
}

TEST(HiddenTails, AreFoundInParametersThatAreNotWatched) {
  expect_the_logarithm_alone_to_hide_a_tail(summary_in_full_tails("cpu"));
}

TEST(HiddenTails, AreFoundOnCuda) {
  MCHMC_REQUIRE_CUDA();
  expect_the_logarithm_alone_to_hide_a_tail(summary_in_full_tails("cuda"));
}

// One chain in twenty is far out in x, and yet all its moments exist.
TEST(HiddenTails, AreLeftToAValueThatShowsThem) {
  const Summary summary =
      summary_of({.tempering = "off"}, traced([](Model& m) {
                   const Value x = m.scalar("x");
                   m += log_sum_exp(std::log(9.0) + normal_lpdf(x, 0, 1), normal_lpdf(x, 0, 25));
                 }));
  EXPECT_THAT(warning_codes(summary), Not(::testing::Contains("hidden-tails")));
}

/// Reports x, and whether it is above the threshold.
Target with_indicator(double threshold) {
  return traced([=](Model& m) {
    const Value x = m.scalar("x");
    m += normal_lpdf(x, 0, 1);
    m.report("above", select(x > threshold, 1, 0));
  });
}

TEST(RareEvents, HaveErrorBarsThatCoverHoweverFewWereSeen) {
  constexpr int kRuns = 100;
  const double truth = std::erfc(3.6 / std::numbers::sqrt2) / 2;
  const Target target = with_indicator(3.6);
  int unseen = 0;
  int covered = 0;
  for (std::uint64_t seed = 0; seed < kRuns; ++seed) {
    const Summary summary = summary_of({.seed = seed, .steps = 40}, target);
    const Parameter& above = summary.parameters[1];
    EXPECT_THAT(warning_codes(summary), IsEmpty());
    EXPECT_GT(above.mcse_mean, 0);
    unseen += above.mean == 0 ? 1 : 0;
    covered += abs(above.mean - truth) < 2 * above.mcse_mean ? 1 : 0;
  }
  EXPECT_GT(unseen, 0);
  EXPECT_GE(covered, 0.95 * kRuns - 3 * std::sqrt(0.95 * 0.05 * kRuns));
}

TEST(RareEvents, ThatNoChainSawAreNoted) {
  const Summary summary = summary_of({}, with_indicator(9));
  EXPECT_THAT(warning_codes(summary), IsEmpty());
  EXPECT_THAT(summary.notes, ElementsAre(HasSubstr("above never varied")));
  EXPECT_DOUBLE_EQ(summary.parameters[1].mcse_mean, 1 / summary.parameters[0].ess);
}

TEST(Quantiles, StayWithinTheRangeSeen) {
  const Target target = traced([](Model& m) {
    const Value share = m.scalar("share", between(0, 1));
    m += beta_lpdf(share, 0.3, 0.3);
    m += gamma_lpdf(m.scalar("rate", lower(0)), 0.4, 1);
    m.report("payoff", select(share > 0.9, 1000.5, 0.1));
  });
  for (const int chains : {4, 256}) {
    const std::vector<Parameter> found = summary_of({.chains = chains}, target).parameters;
    EXPECT_GE(found[0].q05, 0);
    EXPECT_LE(found[0].q95, 1);
    EXPECT_GE(found[1].q05, 0);
    EXPECT_EQ(found[2].q50, 0.1F);
    EXPECT_EQ(found[2].q95, 1000.5);
  }
}

TEST(Quantiles, OfAnIndicatorAreZeroOrOne) {
  for (const int chains : {1, 4, 256}) {
    const Parameter above = summary_of({.chains = chains}, with_indicator(1)).parameters[1];
    EXPECT_EQ(above.q05, 0);
    EXPECT_EQ(above.q50, 0);
    EXPECT_EQ(above.q95, 1) << chains;
  }
}

}  // namespace
}  // namespace mchmc::testing
