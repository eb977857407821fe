// The public interface, with the CPU back end. The examples cover device memory.

#include <gmock/gmock.h>

#include <numeric>

#include <mchmc/mchmc.hpp>
#include "host/backend/memory.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

template <class T>
BatchedDensity<T> unit_normal(int dimension, std::int64_t* calls = nullptr) {
  return {dimension, Memory::kHost, [calls](const Batch<T>& batch) {
            std::fill_n(batch.log_densities, batch.chains, 0);
            for (int i = 0; i < batch.chains * batch.dimension; ++i) {
              batch.gradients[i] = -batch.positions[i];
              batch.log_densities[i / batch.dimension] -=
                  batch.positions[i] * batch.positions[i] / 2;
            }
            if (calls != nullptr) {
              ++*calls;
            }
          }};
}

TEST(BatchedDensity, TakesTheSameStepsAsABuiltInTarget) {
  for (const char* sampler : {"mams", "mclmc"}) {
    for (const int dimension : {1, 5}) {
      Job job = {.sampler = sampler,
                 .integrator = "omelyan",
                 .chains = 19,
                 .step_size = 0.7,
                 .decoherence_length = 2,
                 .backend = "cpu",
                 .precision = "double"};
      Chains batched(job, unit_normal<double>(dimension));
      job.target = "gaussian";
      job.dim = dimension;
      Chains builtin(job);
      std::vector<double> expected(19 * dimension);
      std::vector<double> actual = expected;
      builtin.advance(11);
      batched.advance(11);
      builtin.get_positions(expected.data());
      batched.get_positions(actual.data());
      EXPECT_THAT(actual, Pointwise(DoubleNear(1e-10), expected));
    }
  }
}

TEST(BatchedDensity, IsSampledCheckedAndCounted) {
  std::int64_t calls = 0;
  const Summary summary = sample({}, unit_normal<float>(7, &calls));
  expect_right(summary, {{0, 1}});
  EXPECT_EQ(summary.warmup.gradients_per_chain + summary.sampling.gradients_per_chain, calls);
  std::vector<CheckResult> (*const as_in_first_release)(const Job&, const LogDensity&) = &check;
  EXPECT_EQ(as_in_first_release({}, unit_normal<float>(7))[0].verdict,
            CheckResult::Verdict::kPassed);
  EXPECT_THROW(sample({.precision = "double"}, unit_normal<float>(7)), InputError);
}

TEST(BatchedDensity, MayThrow) {
  const BatchedDensity<float> broken = {
      2, Memory::kHost, [](const Batch<float>&) { throw std::domain_error("mine"); }};
  EXPECT_THROW(sample({}, broken), std::domain_error);
}

TEST(Chains, StartWhereTheyAreToldAndWarmUp) {
  constexpr int kChains = 1000;
  Chains chains({.target = "gaussian", .dim = 2, .chains = kChains, .backend = "cpu"});
  ASSERT_EQ(chains.memory(), Memory::kHost);
  const std::vector<float> starts(2 * kChains, 50);
  std::vector<float> positions(starts.size());
  std::vector<float> weights(kChains);
  chains.advance(3);
  chains.set_positions(starts.data());
  chains.get_positions(positions.data());
  EXPECT_EQ(positions, starts);

  EXPECT_TRUE(chains.warm_up());
  chains.advance(7);
  chains.get_positions(positions.data(), weights.data());
  EXPECT_NEAR(std::inner_product(positions.begin(), positions.end(), positions.begin(), 0.0) /
                  (2 * kChains),
              1, 4 / std::sqrt(kChains));
  EXPECT_THAT(weights, ::testing::Each(1));

  std::vector<double> wide(starts.size());
  EXPECT_THAT([&] { chains.get_positions(wide.data()); },
              ThrowsMessage<InputError>(HasSubstr("float")));
  positions[7] = NAN;
  EXPECT_THAT([&] { chains.set_positions(positions.data()); },
              ThrowsMessage<InputError>(HasSubstr("chain 3")));
  EXPECT_THROW(chains.advance(1), InputError);
}

TEST(Chains, RefuseWhatOnlyAWholeRunHas) {
  EXPECT_THAT([] { Chains({.target = "banana", .steps = 10}); },
              ThrowsMessage<InputError>(HasSubstr("no --steps")));
  EXPECT_THAT([] { Chains({.target = "banana", .draws = 10}); },
              ThrowsMessage<InputError>(HasSubstr("no --draws")));
}

TEST(Validate, FindsStartsOfTheWrongShape) {
  const ScratchFolder folder;
  Job job = {.target = "banana", .init = folder.write("starts.csv", "1,2\n3,4\n")};
  validate(job);
  job.chains = 3;
  EXPECT_THAT([&] { validate(job); }, ThrowsMessage<InputError>(HasSubstr("2 rows for 3")));
  job.target = "funnel";
  EXPECT_THAT([&] { validate(job); }, ThrowsMessage<InputError>(HasSubstr("2 columns")));
}

TEST(Sample, KeepsANameWithASpace) {
  const auto model = [](Model& m) {
    m += normal_lpdf(m.scalar("base"), 0, 1);
    m += normal_lpdf(m.scalar("growth rate"), 0, 1);
  };
  const Summary summary =
      sample({.steps = 10, .backend = "cpu", .draws = 2, .keep = "growth rate"}, model);
  EXPECT_THAT(summary.drawn_parameters, ::testing::ElementsAre("growth rate"));
}

TEST(Sample, TellsOfItsProgressAndCanBeCancelled) {
  std::atomic<bool> cancel = false;
  std::int64_t last_step = 0;
  const auto watch = [&](const Progress& progress) {
    EXPECT_FALSE(cancel) << "another launch followed";
    last_step = progress.steps;
    cancel = progress.phase == "sampling" && progress.steps > 100;
  };
  EXPECT_THROW(
      sample({.target = "banana", .steps = 1000000000, .backend = "cpu"}, {}, {watch, &cancel}),
      Cancelled);
  EXPECT_GT(last_step, 100);
}

TEST(Sample, IsNotStoppedOnceItsLastStepIsTaken) {
  std::atomic<bool> cancel = false;
  const auto watch = [&](const Progress& progress) {
    cancel = progress.phase == "sampling" && progress.steps == 500;
  };
  const Summary summary =
      sample({.target = "banana", .steps = 500, .backend = "cpu"}, {}, {watch, &cancel});
  EXPECT_TRUE(cancel);
  EXPECT_EQ(summary.steps, 500);
}

TEST(Sample, RefusesDrawsThatFitInFloatOnceItNeedsDouble) {
  const ScratchFolder folder;
  // Without a folder, a draw of one float takes 12 bytes.
  constexpr int kChains = 32;
  const Job job = {.target = "gaussian",
                   .data = folder.write("far.json", R"({"mean": [1e7, 0], "sd": [0.1, 2]})"),
                   .chains = kChains,
                   .backend = "cpu",
                   .draws = std::llround(0.7 * detail::host_memory_bytes() / (12 * kChains)),
                   .keep = "x[0]",
                   .max_seconds = 20};
  validate(job);
  EXPECT_THAT([&] { sample(job); }, ThrowsMessage<InputError>(HasSubstr("fewer --draws")));
}

TEST(Sample, PrintsNothingAndKeepsDrawsInMemory) {
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const Summary summary = sample({.target = "icg-esh",
                                  .sampler = "esh",
                                  .chains = 5,
                                  .steps = 20,
                                  .warmup = 10,
                                  .backend = "cpu",
                                  .draws = 20});
  EXPECT_EQ(::testing::internal::GetCapturedStdout() + ::testing::internal::GetCapturedStderr(),
            "");
  EXPECT_FALSE(summary.warnings.empty());
  ASSERT_EQ(summary.draws.size(), 5U * 20 * 50);
  double weighted = 0;
  for (std::size_t i = 0; i < summary.weights.size(); ++i) {
    weighted += summary.weights[i] * summary.draws[50 * i + 49];
  }
  EXPECT_NEAR(weighted / std::accumulate(summary.weights.begin(), summary.weights.end(), 0.0),
              summary.parameters[49].mean, 1e-5);
}

TEST(Sample, HandsBackTheSummaryIfItsFolderVanishes) {
  const ScratchFolder folder;
  const auto vanish = [&](const Progress&) { std::filesystem::remove_all(folder / "run"); };
  try {
    sample({.target = "gaussian", .dim = 3, .backend = "cpu", .out = folder / "run"}, {}, {vanish});
    FAIL() << "it saved into nothing";
  } catch (const SaveError& error) {
    EXPECT_EQ(error.summary.parameters.size(), 3U);
  }
}

TEST(Sample, ChecksAJobThatWasFilledInByHand) {
  EXPECT_THAT([] { sample({.target = "banana", .chains = 0}); },
              ThrowsMessage<InputError>(HasSubstr("--chains")));
  EXPECT_THAT([] { sample({.target = "banana", .sampler = "nuts"}); },
              ThrowsMessage<InputError>(HasSubstr("mams")));
  EXPECT_THAT([] { sample({}); }, ThrowsMessage<InputError>(HasSubstr("no target")));
}

}  // namespace
}  // namespace mchmc::testing
