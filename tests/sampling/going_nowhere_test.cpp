// A run that cannot succeed says why, and early.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "host/backend/gpu/cuda_module.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/hard_targets.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::ThrowsMessage;

void unordered_mixture(Model& m) {
  std::vector<double> y(40);
  for (std::size_t i = 0; i < y.size(); ++i) {
    y[i] = (i % 3 == 0 ? -2 : 2) + std::sin(static_cast<double>(i * i));
  }
  const Value mu = m.vector("mu", 2);
  const Value share = m.scalar("share", between(0, 1));
  m += normal_lpdf(mu, 0, 5);
  m += log_sum_exp(log(share) + normal_lpdf(y, mu[0], 1), log1p(-share) + normal_lpdf(y, mu[1], 1));
}

TEST(Stall, AMixtureWithNoOrderIsFlaggedEarlyWithoutTempering) {
  for (const std::uint64_t seed : {0, 1, 2}) {
    const Summary summary =
        sample({.seed = seed, .tempering = "off", .backend = "cpu"}, unordered_mixture);
    const std::int64_t gradients =
        summary.warmup.gradients_per_chain + summary.sampling.gradients_per_chain;
    EXPECT_LT(gradients * *summary.job.chains, 3'000'000);
    ASSERT_THAT(warning_codes(summary), ::testing::ElementsAre("warmup-not-settled", "not-mixed"));
    EXPECT_THAT(summary.warnings[0].message,
                AllOf(HasSubstr("while settling"), HasSubstr("slowest: mu["),
                      HasSubstr("separate modes"), Not(HasSubstr("--warmup"))));
  }
}

TEST(Stall, ChainsThatOnlyDiffuseAreNotGivenUp) {
  // L and ε are far too short for x[0], which takes some 1,000 steps to cross.
  const Job job = {.chains = 64, .accuracy = 0.05, .step_size = 1, .decoherence_length = 2};
  expect_right(summary_of(job, independent_normal({0, 0}, {15, 1})), {{0, 15}, {0, 1}});
}

TEST(Stall, ChainsThatStillSpreadOutAreNotTakenForTrapped) {
  const Summary summary =
      summary_of({.target = "icg", .dim = 4, .kappa = 1e7, .chains = 64, .preconditioner = "none"});
  ASSERT_FALSE(summary.warnings.empty());
  EXPECT_EQ(summary.warnings[0].code, "warmup-not-settled");
  EXPECT_THAT(summary.warnings[0].message, HasSubstr("leave out --preconditioner none"));
}

TEST(StoppedWarmUp, NamesItsStageAndItsSlowestValues) {
  const auto stopped_at = [](std::int64_t step) {
    std::atomic<bool> cancel = false;
    const auto watch = [&](const Progress& progress) { cancel = progress.steps >= step; };
    try {
      sample({.tempering = "off", .backend = "cpu"}, unordered_mixture, {watch, &cancel});
    } catch (const Stopped& stop) {
      return std::string(stop.what());
    }
    return std::string("it was not stopped");
  };
  EXPECT_THAT(stopped_at(5), AllOf(HasSubstr("approaching the mass"), HasSubstr("slowest: ")));
  EXPECT_THAT(stopped_at(500),
              AllOf(HasSubstr("settling"), HasSubstr("slowest: mu["), HasSubstr("reparameterise")));
}

TEST(Advice, NamesNoOptionThatIsInUseOrWasNotGiven) {
  const auto message_of = [](const Job& job) {
    const Summary summary = summary_of(job, walled_normal(2, -1e30, 1));
    EXPECT_THAT(warning_codes(summary), ::testing::ElementsAre("failed-steps"));
    return summary.warnings.at(0).message;
  };
  EXPECT_THAT(message_of({.precision = "double"}), Not(HasSubstr("--")));
  EXPECT_THAT(message_of({.step_size = 0.5, .precision = "float"}),
              AllOf(HasSubstr("--precision double"), HasSubstr("--step-size")));
}

TEST(ProgressLine, ShowsTheStepSizeAndTheFailures) {
  EXPECT_THAT(shell(ScratchFolder(), "mchmc run banana --backend cpu --step-size 0.25").err,
              HasSubstr("ε 0.25, 0% failed"));
  Progress last;
  const Job job = {.steps = 5000, .backend = "cpu"};
  const Summary summary = detail::run(detail::make_plan(job, model_of(walled_normal(2, -1e30, 1))),
                                      [&](const Progress& progress) { last = progress; })
                              .summary;
  EXPECT_EQ(last.step_size, summary.step_size);
  EXPECT_GT(last.failed_share, 0.01);
}

/// A unit normal in which `change` may alter each entry of the gradient.
template <class Change>
BatchedDensity<float> normal_with(int dimension, Change change) {
  return {dimension, Memory::kHost, [change](const Batch<float>& batch) {
            std::fill_n(batch.log_densities, batch.chains, 0);
            for (int i = 0; i < batch.chains * batch.dimension; ++i) {
              const float x = batch.positions[i];
              batch.gradients[i] = change(i % batch.dimension, -x);
              batch.log_densities[i / batch.dimension] -= x * x / 2;
            }
          }};
}

TEST(OwnGradient, ThatIsWrongIsAnErrorAtTheStart) {
  const auto is_refused = ThrowsMessage<InputError>(HasSubstr("the gradient is wrong"));
  for (const int chains : {1, 256}) {
    const Job job = {.chains = chains};
    EXPECT_THAT([&] { sample(job, normal_with(5, [](int, float g) { return -g; })); }, is_refused);
    EXPECT_THAT([&] { sample(job, normal_with(5, [](int, float) { return 0.0F; })); }, is_refused);
  }
  const auto one_is_off = normal_with(300, [](int i, float g) { return i == 283 ? 2 * g : g; });
  EXPECT_THAT([&] { sample({}, one_is_off); },
              ThrowsMessage<InputError>(HasSubstr("coordinate 283")));
  EXPECT_THAT([&] { Chains({}, one_is_off).warm_up(); }, is_refused);

  const ScratchFolder folder;
  const Job at_the_mode = {.init = folder.write("mode.csv", "0,0")};
  EXPECT_THAT([&] { sample(at_the_mode, normal_with(2, [](int, float g) { return -g; })); },
              is_refused);

  const auto by_hand = [](Model& m) {
    const Value x = m.vector("x", 3);
    m += with_gradient(-dot(x, x) / 2, {{x, -1.2 * x}});
  };
  EXPECT_THAT([&] { sample({.backend = "cpu"}, by_hand); }, is_refused);
  if (!detail::cuda_module().obstacle(0)) {
    EXPECT_THAT([&] { sample({.chains = 4, .backend = "cuda"}, by_hand); }, is_refused);
  }
}

TEST(OwnGradient, IsNotConvictedByKinksRipplesOrRounding) {
  const ScratchFolder folder;
  const std::vector<std::pair<float (*)(float), float (*)(float)>> functions = {
      {[](float x) { return -std::abs(x); }, [](float x) { return x < 0 ? 1.0F : -1.0F; }},
      {[](float x) { return 1e-3F * std::sin(300 * x) - x * x; },
       [](float x) { return 0.3F * std::cos(300 * x) - 2 * x; }},
      {[](float x) { return (1e5F + 0.3F * x) - 1e5F - x * x; },
       [](float x) { return 0.3F - 2 * x; }},
      {[](float x) { return 1e5F - x * x; }, [](float x) { return -2 * x; }},
      {[](float x) { return -1e10F * x * x; }, [](float x) { return -2e10F * x; }},
      {[](float x) { return -1e-12F * x * x; }, [](float x) { return -2e-12F * x; }}};
  for (const auto& function : functions) {
    const BatchedDensity<float> density = {
        1, Memory::kHost, [&](const Batch<float>& batch) {
          std::transform(batch.positions, batch.positions + batch.chains, batch.log_densities,
                         function.first);
          std::transform(batch.positions, batch.positions + batch.chains, batch.gradients,
                         function.second);
        }};
    EXPECT_NO_THROW(sample({.chains = 4096, .steps = 1, .warmup = 0}, density));
    EXPECT_NO_THROW(
        sample({.init = folder.write("zero.csv", "0"), .steps = 1, .warmup = 0}, density));
  }
}

TEST(OwnGradient, ThatWritesNothingIsAnError) {
  const BatchedDensity<double> idle = {2, Memory::kHost, [](const Batch<double>&) {}};
  EXPECT_THAT([&] { sample({}, idle); }, ThrowsMessage<InputError>(HasSubstr("unset")));
  EXPECT_THAT([&] { Chains({}, idle); }, ThrowsMessage<InputError>(HasSubstr("unset")));
  EXPECT_EQ(check({}, idle).at(0).verdict, CheckResult::Verdict::kFailed);
}

}  // namespace
}  // namespace mchmc::testing
