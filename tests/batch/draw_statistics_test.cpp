// Each draw's ln p, and whether its move diverged.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "host/files/npy.hpp"
#include "host/files/table.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::Pointwise;

class DrawStatistics : public OnEachBackend {
 protected:
  static const char* backend() { return GetParam() == detail::BackendKind::kCpu ? "cpu" : "cuda"; }
};
MCHMC_ON_EACH_BACKEND(DrawStatistics);

TEST_P(DrawStatistics, TheLogDensityIsThatOfTheDraw) {
  // One dimension gets a hidden second. Most draws of mams fall within a trajectory.
  const CompiledModel model =
      compile_model({}, [](Model& m) { m += normal_lpdf(m.scalar("x"), 1, 2); });
  for (const char* sampler : {"mams", "mclmc"}) {
    const Summary summary = sample({.sampler = sampler,
                                    .chains = 5,
                                    .steps = 30,
                                    .warmup = 0,
                                    .step_size = 0.5,
                                    .decoherence_length = 2,
                                    .backend = backend(),
                                    .precision = "double",
                                    .draws = 30},
                                   model);
    EXPECT_THAT(summary.log_densities,
                Pointwise(DoubleNear(1e-12), model.evaluate(summary.draws).log_densities))
        << sampler;
  }
}

TEST_P(DrawStatistics, TheDrawsOfEveryMoveCountItsDivergencesAndFailures) {
  // A steep wall on one side, and no density beyond another.
  const auto walled = [](Model& m) {
    const Value x = m.vector("x", 2);
    m += -exp(8 * x[0]) + log(2 + x[0]) - square(x[1]);
  };
  // A trajectory of mams is one step here, so that every move is drawn.
  for (const char* sampler : {"mams", "mclmc"}) {
    const Summary summary = sample({.sampler = sampler,
                                    .chains = 16,
                                    .init_points = {-1, 0},
                                    .steps = 50,
                                    .warmup = 0,
                                    .step_size = 1.5,
                                    .decoherence_length = 0.5,
                                    .backend = backend(),
                                    .precision = "double",
                                    .draws = 50},
                                   walled);
    EXPECT_GT(summary.divergent_steps, 0) << sampler;
    EXPECT_GT(summary.failed_steps, 0) << sampler;
    EXPECT_EQ(std::count(summary.diverged.begin(), summary.diverged.end(), true),
              summary.divergent_steps + summary.failed_steps)
        << sampler;
  }
}

TEST(DrawStatisticsInFiles, AreThoseInMemoryAndSurviveAResume) {
  const ScratchFolder folder;
  Job job = {.target = "funnel",
             .dim = 2,
             .chains = 7,
             .steps = 40,
             .warmup = 0,
             .step_size = 4,
             .decoherence_length = 12,
             .backend = "cpu",
             .draws = 40};
  const Summary in_memory = sample(job);
  const std::vector<double> diverged(in_memory.diverged.begin(), in_memory.diverged.end());
  ASSERT_THAT(diverged, ::testing::IsSupersetOf({0, 1}));

  job.out = folder / "csv";
  job.draws_format = "csv";
  sample(job);
  const detail::NamedArrays columns =
      detail::read_named_columns(folder / "csv/draw-statistics.csv");
  EXPECT_EQ(columns.at("lp__").values, in_memory.log_densities);
  EXPECT_EQ(columns.at("divergent__").values, diverged);

  job.out = folder / "npy";
  job.draws_format.reset();
  job.steps = 20;
  job.draws = 20;
  sample(job);
  resume(*job.out, {.steps = 20});
  const detail::NumberTable log_densities =
      detail::read_npy_table(folder / "npy/log-densities.npy");
  EXPECT_EQ(log_densities.rows, 7);
  EXPECT_EQ(log_densities.values, in_memory.log_densities);
  EXPECT_EQ(detail::read_npy_table(folder / "npy/diverged.npy").values, diverged);
}

TEST(DrawStatisticsUnderKeep, AreKeptOnlyIfNamed) {
  Job job = {.target = "banana", .chains = 2, .steps = 9, .warmup = 9, .draws = 3, .keep = "x[1]"};
  job.backend = "cpu";
  EXPECT_TRUE(sample(job).log_densities.empty());
  job.keep = "lp__,x[1]";
  const Summary summary = sample(job);
  EXPECT_EQ(summary.draws.size(), 6U);
  EXPECT_EQ(summary.log_densities.size(), 6U);
  EXPECT_EQ(summary.diverged.size(), 6U);
}

}  // namespace
}  // namespace mchmc::testing
