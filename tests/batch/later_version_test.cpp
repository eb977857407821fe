// A checkpoint that another version opens: it keeps what lasts, and takes up an unfinished warm-up.

#include <gmock/gmock.h>

#include <mchmc/version.hpp>
#include "host/run/saved_run.hpp"
#include "tests/support/checkpoints.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

class LaterVersion : public ::testing::Test {
 protected:
  std::string saved(detail::Run& run) const {
    save_run(folder_ / "checkpoint", run, Identity::of(run.plan()));
    return contents_of(folder_ / "checkpoint");
  }

  /// As if another version had written it, with private records that mean nothing to this one.
  std::unique_ptr<detail::Run> opened(const std::string& checkpoint) const {
    StoredRecords records = records_in(checkpoint);
    records["version"] = "t0.1.9";
    for (auto& [name, value] : records) {
      if (name.starts_with("private.")) {
        value = "tof another tuner";
      }
    }
    return load_run(folder_.write("other", checkpoint_of(records)), {}, {}, {});
  }

  /// After 1, 2, 4, ... pieces of the warm-up, which meets each of its stages.
  void expect_right_when_taken_up(const Job& job, const std::vector<Truth>& truth) const {
    detail::Run run(make_plan(job));
    for (int pieces = 1; run.progress().phase == "warm-up"; ++pieces) {
      run.proceed();
      if (std::has_single_bit(static_cast<unsigned>(pieces))) {
        SCOPED_TRACE(pieces);
        const std::unique_ptr<detail::Run> later = opened(saved(run));
        while (later->proceed()) {
        }
        expect_right(later->conclude()->summary, truth);
      }
    }
  }

  ScratchFolder folder_;
};

TEST_F(LaterVersion, TakesUpAWarmUpFromAnyStage) {
  const Job job = {.target = "icg", .dim = 4, .kappa = 1e4, .backend = "cpu"};
  expect_right_when_taken_up(job, truth_of(job));
  expect_right_when_taken_up({.target = "gaussian", .dim = 3, .warmup = 400, .backend = "cpu"},
                             {{0, 1}});
}

TEST_F(LaterVersion, TakesUpAClimbAndARunThatMovedToDouble) {
  const auto far = folder_.write("far.json", R"({"mean": [1e7, -300], "sd": [0.1, 2]})");
  expect_right_when_taken_up({.target = "gaussian", .data = far, .backend = "cpu"},
                             {{1e7, 0.1}, {-300, 2}});
}

TEST_F(LaterVersion, KeepsTheChainsTunedValuesAndMilestonesOfAWarmUp) {
  detail::Run run(
      make_plan({.target = "icg", .dim = 4, .kappa = 1e4, .sampler = "mclmc", .backend = "cpu"}));
  do {
    run.proceed();
  } while (run.account_of_warm_up().find("settling") == std::string::npos);
  run.proceed();

  const std::string before = saved(run);
  const StoredRecords after = records_in(saved(*opened(before)));
  int compared = 0;
  for (const auto& [name, value] : records_in(before)) {
    // The tallies were those of a measurement that was under way.
    if (!name.starts_with("private.") && !name.starts_with("ensemble.tallies")) {
      EXPECT_TRUE(after.at(name) == value) << name;
      compared += name.starts_with("tuned.course.") ? 1 : 0;
    }
  }
  EXPECT_GT(compared, 20);
}

TEST_F(LaterVersion, GoesOnSamplingToTheSameBits) {
  const Job job = {.target = "banana", .chains = 40, .backend = "cpu"};
  detail::Run run(make_plan(job));
  do {
    run.proceed();
  } while (run.progress().phase != "sampling");
  const std::unique_ptr<detail::Run> later = opened(saved(run));
  while (later->proceed()) {
  }
  EXPECT_EQ(to_csv(later->conclude()->summary), to_csv(summary_of(job)));
}

}  // namespace
}  // namespace mchmc::testing
