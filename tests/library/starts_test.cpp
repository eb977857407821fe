// Starts as named values, from memory, from Stan's JSON and from an earlier run.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include <mchmc/mchmc.hpp>
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::Contains;
using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using ::testing::ThrowsMessage;

/// Its coordinates are ln sigma and the two betas.
void scale_and_slopes(Model& m) {
  const Value sigma = m.scalar("sigma", lower(0));
  m += exponential_lpdf(sigma, 1);
  m += normal_lpdf(m.vector("beta", 2), 0, 1);
  m.report("variance", square(sigma));
}

std::vector<double> starts_of(Job job) {
  job.backend = "cpu";
  job.precision = "double";
  Chains chains(job, scale_and_slopes);
  std::vector<double> positions(chains.count() * chains.dimension());
  chains.get_positions(positions.data());
  return positions;
}

auto is_near(const std::vector<double>& expected) {
  return Pointwise(DoubleNear(1e-12), expected);
}

TEST(Starts, AreTheSameFromValuesPointsAndJson) {
  const ScratchFolder folder;
  const std::vector<double> expected = {std::log(2), 3, 4, std::log(5), 3, 4};
  EXPECT_THAT(starts_of({.init_points = expected}), is_near(expected));
  EXPECT_THAT(starts_of({.init_values = {{"sigma", {2, 5}}, {"beta", {3, 4}}}}), is_near(expected));
  const auto file =
      folder.write("init.json", R"({"beta": [[3, 4], [3, 4]], "sigma": [2, 5], "variance": 7})");
  EXPECT_THAT(starts_of({.init = file}), is_near(expected));
}

TEST(Starts, AreRandomForAParameterThatIsNotNamedWithANote) {
  Job job = {.chains = 8, .init_values = {{"sigma", 2}, {"Beta", {3, 4}}, {"variance", 1}}};
  const std::vector<double> starts = starts_of(job);
  std::set<double> slopes;
  for (int chain = 0; chain < 8; ++chain) {
    EXPECT_DOUBLE_EQ(starts[3 * chain], std::log(2));
    slopes.insert(starts[3 * chain + 1]);
  }
  EXPECT_EQ(slopes.size(), 8U);

  job.steps = 5;
  job.warmup = 5;
  const Summary summary = sample(job, scale_and_slopes);
  EXPECT_THAT(summary.notes, Contains(HasSubstr("start at random: beta")));
  EXPECT_THAT(summary.notes, Contains(HasSubstr("the nearest to 'Beta' is 'beta'")));
  EXPECT_THAT(summary.notes, Contains(HasSubstr("passed over: variance")));
}

TEST(Starts, ThatCannotBeUsedNameTheCause) {
  const auto expect_refusal = [](const Job& job, const std::string& cause) {
    EXPECT_THAT([&] { starts_of(job); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal({.init_values = {{"sigma", -1}}},
                 "Job::init_values: sigma must be above 0, not -1");
  expect_refusal({.init_values = {{"variance", 1}}},
                 "none of the parameters is named; they are sigma, beta");
  expect_refusal({.init_values = {{"sigma", {1, 2, 3}}, {"beta", {{2, 2}, {1, 2, 3, 4}}}}},
                 "'beta' has values for 2 chains");
  expect_refusal({.chains = 5, .init_values = {{"sigma", {1, 2}}}}, "2 rows for 5 chains");
  expect_refusal({.init_points = {1, 2}}, "each point has 3 coordinates");
  expect_refusal({.init = "a.csv", .init_points = {1, 2, 3}}, "give only one of");
  const ScratchFolder empty;
  expect_refusal({.init = empty.path()}, "holds no summary.json");
}

TEST(Starts, FromAnEarlierRunAreWhereItsChainsEndedForAnyNumberOfChains) {
  const ScratchFolder folder;
  Job job = {
      .chains = 3, .steps = 20, .warmup = 20, .backend = "cpu", .precision = "double", .draws = 1};
  const std::vector<double> last = sample(job, scale_and_slopes).draws;
  job.out = folder / "run";
  sample(job, scale_and_slopes);

  std::vector<double> expected;
  for (const int chain : {0, 1, 2, 0}) {
    expected.insert(expected.end(),
                    {std::log(last[4 * chain]), last[4 * chain + 1], last[4 * chain + 2]});
  }
  EXPECT_THAT(starts_of({.chains = 4, .init = job.out}), is_near(expected));

  job.init = job.out;
  job.force = true;
  EXPECT_THAT([&] { sample(job, scale_and_slopes); },
              ThrowsMessage<InputError>(HasSubstr("would be lost")));
}

TEST(Starts, FromAnEarlierRunLeaveOutAChainOnTheEdgeOfTheSupport) {
  const ScratchFolder folder;
  folder.write("summary.json", "{}");
  folder.write("last-values.json", R"({"sigma": [0, 1], "beta": [[1, 2], [3, 4]]})");
  EXPECT_THAT(starts_of({.chains = 2, .init = folder.path()}), is_near({0, 3, 4, 0, 3, 4}));
}

TEST(Starts, DrawAgainAParameterThatWouldPutAGivenValueOutOfBounds) {
  const auto model = [](Model& m) {
    const Value floor = m.scalar("floor");
    m += normal_lpdf(floor, 0, 10);
    m += normal_lpdf(m.scalar("height", lower(floor)), 0, 10);
  };
  for (const int count : {1, 40}) {
    Chains chains(
        {.chains = count, .init_values = {{"height", -5}}, .backend = "cpu", .precision = "double"},
        model);
    std::vector<double> x(2 * count);
    chains.get_positions(x.data());
    for (int chain = 0; chain < count; ++chain) {
      EXPECT_NEAR(x[2 * chain] + std::exp(x[2 * chain + 1]), -5, 1e-9);
    }
  }
  EXPECT_THAT(
      [&] {
        Chains({.chains = 4, .init_values = {{"height", -1e9}}}, model);
      },
      ThrowsMessage<InputError>(HasSubstr("give them values too")));
}

TEST(Starts, FromAnEarlierRunNeverTakeItsChainsForAVector) {
  const ScratchFolder folder;
  folder.write("summary.json", "{}");
  folder.write("last-values.json", R"({"sigma": [1, 1], "beta": [3, 4]})");
  EXPECT_THAT([&] { starts_of({.init = folder.path()}); },
              ThrowsMessage<InputError>(HasSubstr("but was a scalar in that run")));
}

TEST(Starts, FromAnEarlierRunMayBeOfVeryManyVariables) {
  const ScratchFolder folder;
  std::string values = R"({"sigma": [1], "beta": [[3, 4]])";
  for (int i = 0; i < 20000; ++i) {
    values += fmt::format(R"(, "other{}": [0])", i);
  }
  folder.write("summary.json", "{}");
  folder.write("last-values.json", values + "}");
  EXPECT_THAT(starts_of({.chains = 1, .init = folder.path()}), is_near({0, 3, 4}));
}

TEST(Starts, NeedNotBeThereToResume) {
  const ScratchFolder folder;
  Job job = {.init = folder.write("init.json", R"({"sigma": 2, "beta": [3, 4]})"),
             .backend = "cpu"};
  const std::string unbroken = to_csv(sample(job, scale_and_slopes));
  job.out = folder / "run";
  job.max_seconds = 0;
  EXPECT_THROW(sample(job, scale_and_slopes), Stopped);
  std::filesystem::remove(*job.init);
  EXPECT_EQ(to_csv(resume(*job.out, {}, scale_and_slopes)), unbroken);
}

}  // namespace
}  // namespace mchmc::testing
