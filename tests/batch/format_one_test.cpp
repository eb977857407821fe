// What a release stored must open in every later one. The files of tests/format-1 never change.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include <mchmc/stored_run.hpp>
#include "host/run/saved_run.hpp"
#include "tests/support/checkpoints.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using nlohmann::json;

class FormatOne : public ::testing::Test {
 protected:
  FormatOne() {
    std::filesystem::copy(MCHMC_SOURCE_DIR "/tests/format-1", folder_.path(),
                          std::filesystem::copy_options::recursive);
  }

  ScratchFolder folder_;
};

/// The figures of each parameter agree to rounding.
void expect_same_parameters(const json& actual, const json& expected) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    for (const auto& entry : expected[i].items()) {
      const json& figure = actual[i].at(entry.key());
      if (entry.value().is_number()) {
        const double value = entry.value();
        EXPECT_NEAR(figure.get<double>(), value, 1e-6 * (1 + std::abs(value))) << entry.key();
      } else {
        EXPECT_EQ(figure, entry.value());
      }
    }
  }
}

TEST_F(FormatOne, AJobFileRunsWithEveryOptionThatItSets) {
  const Exit exit = shell(folder_, "mchmc run job.json --out again --json");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const json stored = json::parse(contents_of(folder_ / "run/summary.json"));
  const json summary = exit.json();
  for (const auto& entry : stored["job"].items()) {
    const bool is_path = entry.key() == "target" || entry.key() == "data";
    EXPECT_TRUE(is_path || summary["job"][entry.key()] == entry.value()) << entry.key();
  }
  for (const auto& entry : stored.items()) {
    EXPECT_TRUE(summary.contains(entry.key())) << entry.key();
  }
}

TEST_F(FormatOne, ARunFolderGivesItsResultAgainAndGoesOn) {
  const json stored = json::parse(contents_of(folder_ / "run/summary.json"));
  const std::string draws = contents_of(folder_ / "run/draws.npy");
  const std::string stream = contents_of(folder_ / "run/draws.stream");
  const Exit again =
      shell(folder_, "rm run/draws.npy; mchmc resume run --target mean.hpp --data mean.csv --json");
  ASSERT_EQ(again.status, 0) << again.err;
  expect_same_parameters(again.json()["parameters"], stored["parameters"]);
  EXPECT_TRUE(contents_of(folder_ / "run/draws.npy") == draws);

  const json longer = shell(folder_, "mchmc resume run --steps 20000 --json").json();
  EXPECT_TRUE(contents_of(folder_ / "run/draws.stream").starts_with(stream));
  // Four observations of sd 1 that average 2.5, under a flat prior.
  const json& mu = longer["parameters"][0];
  EXPECT_NEAR(mu["mean"].get<double>(), 2.5, 4 * mu["mcse_mean"].get<double>());
  EXPECT_NEAR(mu["sd"].get<double>(), 0.5, 4 * mu["mcse_sd"].get<double>());
}

TEST_F(FormatOne, ARunFolderIsSummarisedAndServesAsStarts) {
  const Exit table = shell(folder_, "mchmc summary run --format csv");
  EXPECT_EQ(table.out, contents_of(folder_ / "run/summary.csv")) << table.err;

  // The posterior is normal, with a mean of 2.5 and an sd of 0.5. This quantile errs 1.5 times as
  // much as the mean.
  const Parameter mu = load_summary(folder_ / "run").parameters[0];
  const std::string row = load_table(folder_ / "run", {"mu", {0.8413}, TableFormat::kCsv});
  EXPECT_NEAR(std::stod(row.substr(row.rfind(',') + 1)), 3, 4 * 1.5 * mu.mcse_mean);

  const Exit started = shell(folder_,
                             "mchmc run mean.hpp --data mean.csv --init run --warmup 0 --steps 1 "
                             "--step-size 1e-6 --decoherence-length 1e-6 --json");
  EXPECT_NEAR(started.json()["parameters"][0]["mean"].get<double>(), mu.mean, 1e-4);
  EXPECT_THAT(started.err, ::testing::HasSubstr("start at its means"));
}

/// Runs on a unit normal, each stopped in the stage that names its folder.
class FormatOneStopped : public FormatOne, public ::testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, FormatOneStopped,
                         ::testing::Values("approach", "settling", "paper", "sampling"),
                         [](const auto& test) { return test.param; });

/// What format 2 calls a record of format 1. Nothing, if it was the inner state of the warm-up.
std::optional<std::string> name_in_format_two(const std::string& name) {
  for (const auto& [before, now] :
       {std::pair<std::string, std::string>("warmup.tuner.result", "tuned"),
        {"warmup.tuner.preconditioner", "preconditioner"},
        {"ensemble.surveyed", "ensemble.thinned_sums"}}) {
    if (name.starts_with(before)) {
      return now + name.substr(before.size());
    }
  }
  const bool is_inner = name.starts_with("warmup.") || name.find("climb") != std::string::npos;
  return is_inner || name == "version" ? std::nullopt : std::optional(name);
}

/// A warm-up that is taken up abandons its trajectory, and the measurement that was under way.
bool is_abandoned_in_warm_up(const std::string& name) {
  const std::array prefixes = {"ensemble.tallies",
                               "ensemble.saved_position",
                               "ensemble.saved_direction",
                               "ensemble.saved_gradient",
                               "ensemble.steps_into_trajectory",
                               "ensemble.position",
                               "ensemble.gradient.",
                               "ensemble.log_density"};
  return std::ranges::any_of(prefixes,
                             [&](const char* prefix) { return name.starts_with(prefix); });
}

TEST_P(FormatOneStopped, KeepsAllThatLasts) {
  const std::filesystem::path path = folder_ / GetParam() / "checkpoint";
  const auto loaded = load_run(path, {.out = path.parent_path()}, {}, {});
  save_run(folder_ / "saved", *loaded, Identity::of(loaded->plan()));
  const StoredRecords stored = records_in(contents_of(path));
  const StoredRecords saved = records_in(contents_of(folder_ / "saved"));

  const bool is_warming_up = GetParam() != "sampling";
  for (const auto& [name, value] : stored) {
    const std::optional<std::string> now = name_in_format_two(name);
    if (now && !(is_warming_up && is_abandoned_in_warm_up(name))) {
      EXPECT_TRUE(saved.contains(*now) && saved.at(*now) == value) << name;
    }
  }
  // Within a trajectory, a chain is still at the point that it left.
  const bool goes_back = is_warming_up && stored.contains("ensemble.saved_position.0");
  EXPECT_TRUE(saved.at("ensemble.position.0") ==
              stored.at(goes_back ? "ensemble.saved_position.0" : "ensemble.position.0"));
}

TEST_P(FormatOneStopped, ResumesToTheRightAnswer) {
  const Summary summary = resume(folder_ / GetParam());
  if (GetParam() == "paper") {
    // Its step size leaves a bias. A variance has twice the relative error of its sd.
    EXPECT_LT(summary.b2, summary.likely_variance_bias + 4 * 2 * summary.parameters[0].mcse_sd);
  } else {
    expect_right(summary, {{0, 1}});
  }
}

}  // namespace
}  // namespace mchmc::testing
