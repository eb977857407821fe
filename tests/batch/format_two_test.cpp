// What 0.2.0 stored must open in every later version. The files of tests/format-2 never change.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "host/run/saved_run.hpp"
#include "tests/support/checkpoints.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

/// The parameter tells whether the checkpoints are opened as those of another version. A version
/// reads its own private records too, so one that changes them needs a new number.
class FormatTwo : public ::testing::TestWithParam<bool> {
 protected:
  FormatTwo() {
    std::filesystem::copy(MCHMC_SOURCE_DIR "/tests/format-2", folder_.path(),
                          std::filesystem::copy_options::recursive);
    for (const std::string run : {"run", "warm-up", "tempering", "tempered"}) {
      StoredRecords records = records_in(contents_of(folder_ / run / "checkpoint"));
      if (GetParam()) {
        records["version"] = "tanother";
        folder_.write(run + "/checkpoint", checkpoint_of(records));
      }
    }
  }

  Job soils() const { return {.target = folder_ / "soils.stan", .data = folder_ / "soils.csv"}; }
  Job modes() const { return {.target = folder_ / "modes.stan"}; }

  /// By quadrature over tau, since all else is normal.
  static void expect_posterior_of_soils(const Summary& summary) {
    const Parameter& mu = summary.parameters[0];
    EXPECT_NEAR(mu.mean, 1.9607, 4 * mu.mcse_mean);
    EXPECT_NEAR(mu.sd, 0.7008, 4 * mu.mcse_sd);
  }

  static void expect_shares_of_modes(const Summary& summary) {
    EXPECT_NEAR(summary.parameters[0].mean, 2, 4 * summary.parameters[0].mcse_mean);
    EXPECT_NEAR(summary.log_evidence, 0, 4 * summary.log_evidence_error);
  }

  ScratchFolder folder_;
};
INSTANTIATE_TEST_SUITE_P(, FormatTwo, ::testing::Bool());

TEST_P(FormatTwo, AJobFileRunsWithEveryOptionThatItSets) {
  const auto stored = nlohmann::json::parse(contents_of(folder_ / "run/summary.json"));
  const Exit exit = shell(folder_, "mchmc run job.json --out again --json");
  ASSERT_EQ(exit.status, 0) << exit.err;
  for (const auto& entry : stored["job"].items()) {
    const bool is_path = entry.key() == "target" || entry.key() == "data";
    EXPECT_TRUE(is_path || exit.json()["job"][entry.key()] == entry.value()) << entry.key();
  }
  for (const auto& entry : stored.items()) {
    EXPECT_TRUE(exit.json().contains(entry.key())) << entry.key();
  }
}

TEST_P(FormatTwo, ARunFolderIsSummarisedAndServesAsStarts) {
  EXPECT_EQ(to_csv(load_summary(folder_ / "run")), contents_of(folder_ / "run/summary.csv"));
  // The medians of a parameter and of a generated value, from their stored histograms.
  for (const Parameter& stored : load_summary(folder_ / "run").parameters) {
    std::string row = load_table(folder_ / "run", {stored.name, {0.5001}, TableFormat::kCsv});
    row.resize(row.rfind(','));  // The last column tells whether it is generated.
    EXPECT_NEAR(std::stod(row.substr(row.rfind(',') + 1)), stored.q50, 0.01 * stored.sd);
  }
  Job started = soils();
  started.init = folder_ / "run";
  expect_posterior_of_soils(summary_of(started));
}

TEST_P(FormatTwo, ARunFolderGivesItsResultAgainAndGoesOn) {
  const Summary stored = load_summary(folder_ / "run");
  std::map<std::string, std::string> draws;
  for (const char* name : {"draws.npy", "log-densities.npy", "diverged.npy"}) {
    draws[name] = contents_of(folder_ / "run" / name);
    std::filesystem::remove(folder_ / "run" / name);
  }
  const Summary again = resume(folder_ / "run", soils());
  ASSERT_EQ(again.parameters.size(), stored.parameters.size());
  for (std::size_t i = 0; i < stored.parameters.size(); ++i) {
    EXPECT_NEAR(again.parameters[i].mean, stored.parameters[i].mean, 1e-6);
    EXPECT_NEAR(again.parameters[i].q95, stored.parameters[i].q95, 1e-6);
  }
  for (const auto& [name, bytes] : draws) {
    EXPECT_TRUE(contents_of(folder_ / "run" / name) == bytes) << name;
  }

  Job longer = soils();
  longer.steps = 4000;
  expect_posterior_of_soils(resume(folder_ / "run", longer));
}

TEST_P(FormatTwo, StoppedRunsResumeToTheRightAnswer) {
  expect_posterior_of_soils(resume(folder_ / "warm-up", soils()));
  expect_shares_of_modes(resume(folder_ / "tempering", modes()));
  expect_shares_of_modes(resume(folder_ / "tempered", modes()));
}

TEST_P(FormatTwo, ARunThatHasSampledKeepsEveryRecordThatLasts) {
  for (auto [run, changes] : {std::pair("run", soils()), std::pair("tempered", modes())}) {
    changes.out = folder_ / run;
    const auto loaded = load_run(folder_ / run / "checkpoint", changes, {}, {});
    save_run(folder_ / "saved", *loaded, Identity::of(loaded->plan()));
    const StoredRecords saved = records_in(contents_of(folder_ / "saved"));
    for (const auto& [name, value] : records_in(contents_of(folder_ / run / "checkpoint"))) {
      const bool may_differ = name == "version" || name == "job" || name == "program" ||
                              name.starts_with("private.") ||
                              name.find("log_density") != std::string::npos;
      EXPECT_TRUE(may_differ || (saved.contains(name) && saved.at(name) == value)) << name;
    }
  }
}

}  // namespace
}  // namespace mchmc::testing
