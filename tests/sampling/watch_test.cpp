// Job::watch: what the watched values decide, and what is left of the others.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include <mchmc/model.hpp>
#include "tests/support/ensembles.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

/// The large mean would cost the sd its digits in float, if the sums had no centre.
void offset_normals(Model& m) {
  const Value x = m.vector("x", 5);
  m += normal_lpdf(x, 0, Value(std::vector<double>{1, 2, 0.5, 1, 3}));
  m.report("far", 1000 + x[1]);
  m.report("total", sum(x));
}

void expect_same_figures(const Parameter& found, const Parameter& expected) {
  EXPECT_EQ(found.name, expected.name);
  for (const auto figure :
       {&Parameter::mean, &Parameter::sd, &Parameter::mcse_mean, &Parameter::mcse_sd,
        &Parameter::ess, &Parameter::rhat, &Parameter::q05, &Parameter::q50, &Parameter::q95}) {
    EXPECT_NEAR(found.*figure, expected.*figure, 1e-9 * std::abs(expected.*figure)) << found.name;
  }
}

/// The variable's entries are the whole run's parameters from `first` on.
void expect_same_moments(const UnwatchedVariable& found, const Summary& whole, std::size_t first) {
  for (std::size_t i = 0; i < found.means.size(); ++i) {
    const Parameter& expected = whole.parameters[first + i];
    EXPECT_NEAR(found.means[i], expected.mean, 1e-4 * expected.sd) << expected.name;
    EXPECT_NEAR(found.sds[i], expected.sd, 1e-4 * expected.sd) << expected.name;
  }
}

Job untuned_job() {
  return {.chains = 40,
          .steps = 60,
          .warmup = 0,
          .step_size = 0.5,
          .decoherence_length = 2,
          .backend = "cpu",
          .precision = "float"};
}

class Watching : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(Watching);

TEST_P(Watching, ChangesNoFigureOfTheSameSteps) {
  for (const auto& [sampler, chains] : {std::pair{"mams", 40}, {"mclmc", 3}}) {
    Job job = untuned_job();
    job.backend = GetParam() == detail::BackendKind::kCpu ? "cpu" : "cuda";
    job.sampler = sampler;
    job.chains = chains;
    const Summary whole = sample(job, offset_normals);
    job.watch = "total,x[3]";
    const Summary some = sample(job, offset_normals);

    EXPECT_THAT(whole.unwatched, IsEmpty());
    ASSERT_EQ(some.parameters.size(), 2U);
    expect_same_figures(some.parameters[0], whole.parameters[3]);
    expect_same_figures(some.parameters[1], whole.parameters[6]);
    ASSERT_EQ(some.unwatched.size(), 2U);
    EXPECT_EQ(some.unwatched[0].means.size(), 5U);
    EXPECT_EQ(some.unwatched[1].name, "far");
    expect_same_moments(some.unwatched[0], whole, 0);
    expect_same_moments(some.unwatched[1], whole, 5);
  }
}

TEST(Watch, LeavesTheMomentsOfTheStartsAfterNoWholeMove) {
  Job job = untuned_job();
  job.steps = 1;
  job.decoherence_length = 50;
  const Summary whole = sample(job, offset_normals);
  job.watch = "total";
  expect_same_moments(sample(job, offset_normals).unwatched.at(0), whole, 0);
}

TEST(Watch, DoesNotWaitForASignThatNeverChanges) {
  const auto two_wells = [](Model& m) {
    const Value x = m.scalar("x");
    m += normal_lpdf(square(x), 4, 0.2) + normal_lpdf(m.scalar("y"), 0, 1);
    m.report("x2", square(x));
  };
  Job job = {.chains = 64, .accuracy = 0.05, .backend = "cpu"};
  EXPECT_THAT(warning_codes(sample(job, two_wells)), Contains("not-mixed"));
  job.watch = "y,x2";
  const Summary summary = sample(job, two_wells);
  // The Jacobian of the square lowers its mean by half its variance over its mean.
  expect_right(summary, {{0, 1}, {4 - 0.04 / 8, 0.2, 0.001, 0.001}});

  job.watch = "y,x";
  const Summary flagged = sample(job, two_wells);
  ASSERT_THAT(flagged.warnings, ::testing::Not(IsEmpty()));
  EXPECT_THAT(flagged.warnings.back().message, HasSubstr(" x"));
}

TEST(Watch, DoesNotTakeWarmUpForSettledWhileTheOthersDrift) {
  // At this fixed step, the watched value mixes at once while the wide ones only creep.
  const auto quick_and_slow = [](Model& m) {
    m += normal_lpdf(m.scalar("quick"), 0, 0.02);
    m += normal_lpdf(m.vector("slow", 50), 0, 1);
  };
  Job job = {.chains = 64,
             .steps = 400,
             .watch = "quick",
             .warmup = 1500,
             .step_size = 0.05,
             .decoherence_length = 0.2,
             .backend = "cpu"};
  job.init_values = {{"quick", 0}, {"slow", std::vector<double>(50, 1)}};
  EXPECT_THAT(warning_codes(sample(job, quick_and_slow)), IsEmpty());
  job.init_values = {{"quick", 0}, {"slow", std::vector<double>(50, 5)}};
  EXPECT_THAT(warning_codes(sample(job, quick_and_slow)), ElementsAre("warmup-not-settled"));
}

TEST(Watch, LetsAFieldClimbFromAFarStart) {
  constexpr int kSites = 10000;
  const auto far_field = [](Model& m) {
    const Value x = m.vector("x", kSites);
    m += normal_lpdf(x, 0, 1);
    m.report("mean_square", sum(square(x)) / kSites);
  };
  std::vector<double> starts(kSites, 1);
  starts.resize(2 * kSites, 1000);
  const Summary summary = sample({.chains = 2,
                                  .init_points = starts,
                                  .steps = 100,
                                  .watch = "mean_square",
                                  .warmup = 300,
                                  .backend = "cpu"},
                                 far_field);
  // One point alone has this sd.
  EXPECT_NEAR(summary.parameters.at(0).mean, 1, 5 * std::sqrt(2.0 / kSites));
}

TEST(Watch, TakesTheErrorAgainstTheTruthOfTheWatchedAlone) {
  Job job = untuned_job();
  job.target = "gaussian";
  job.dim = 4;
  job.watch = "x[2]";
  const Summary summary = sample(job);
  EXPECT_DOUBLE_EQ(summary.b2, std::abs(summary.parameters.at(0).second_moment - 1));
}

TEST(Watch, ChoosesAmongGeneratedValuesToo) {
  const auto generating = [](Model& m) {
    const Value x = m.vector("x", 2);
    m += normal_lpdf(x, 0, 1);
    m.generate("copies", normal_rng(x, 1));
    m.generate("total", sum(x));
  };
  Job job = untuned_job();
  const Summary whole = sample(job, generating);
  job.watch = "x,total";
  const Summary some = sample(job, generating);
  ASSERT_EQ(some.parameters.size(), 3U);
  expect_same_figures(some.parameters[2], whole.parameters[4]);
  expect_same_moments(some.unwatched.at(0), whole, 2);
  EXPECT_THAT(some.notes, Contains(HasSubstr("does not wait for them: total")));
  EXPECT_THAT(to_table(some), HasSubstr("generated:\nname"));

  job.watch = "x";
  const Summary none = sample(job, generating);
  EXPECT_EQ(none.parameters.size(), 2U);
  expect_same_moments(none.unwatched.at(1), whole, 4);

  job.watch = "total";
  EXPECT_THAT([&] { sample(job, generating); },
              ThrowsMessage<InputError>(HasSubstr("only generated values")));
}

TEST(Watch, IsSuggestedForVeryManyValues) {
  Job job = {.target = "gaussian", .dim = 4000, .accuracy = 0.1, .backend = "cpu"};
  EXPECT_THAT(detail::make_plan(job).remarks.notes, ElementsAre(HasSubstr("--watch")));
  job.watch = "x[0]";
  EXPECT_THAT(detail::make_plan(job).remarks.notes, IsEmpty());
}

}  // namespace
}  // namespace mchmc::testing
