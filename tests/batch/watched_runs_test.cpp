// The folder of a run with --watch, and resuming it.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <mchmc/stored_run.hpp>
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

class WatchedRun : public ::testing::Test {
 protected:
  static constexpr const char* kUntuned =
      "mchmc run gaussian --dim 6 --step-size 1 --decoherence-length 3 --warmup 0 --backend cpu";

  std::string output_of(const std::string& command) const {
    const Exit exit = shell(folder_, command);
    EXPECT_EQ(exit.status, 0) << command << '\n' << exit.err;
    return exit.out;
  }

  json summary_of(const std::string& command) const {
    return json::parse(output_of(command + " --json"));
  }

  ScratchFolder folder_;
};

TEST_F(WatchedRun, OfTheLatticeAgreesWithAClusterAlgorithm) {
  constexpr double kMagnetisation = 0.3517;
  constexpr double kErrorOfMagnetisation = 0.0007;
  const json summary = summary_of(
      fmt::format("mchmc run '{0}.hpp' --data '{0}.json' --watch absM,M2 --chains 64 --backend cpu",
                  MCHMC_SOURCE_DIR "/examples/models/lattice"));
  EXPECT_EQ(summary["warnings"], json::array());
  ASSERT_EQ(summary["parameters"].size(), 2U);
  const json& found = summary["parameters"][0];
  EXPECT_NEAR(found["mean"].get<double>(), kMagnetisation,
              4 * std::hypot(found["mcse_mean"].get<double>(), kErrorOfMagnetisation));
  EXPECT_EQ(summary["unwatched"]["phi"]["sd"].size(), 256U);
}

TEST_F(WatchedRun, KeepsTheOthersInItsFolderAndOutOfItsTables) {
  folder_.write("job.json", R"({"target": "gaussian", "dim": 300, "watch": "x[7],x[250]",
                                "chains": 32, "steps": 200, "backend": "cpu"})");
  folder_.write("truth.csv", "name,second_moment,variance_of_square\nx[7],1,2\nx[250],1,2\n");
  EXPECT_THAT(output_of("mchmc run job.json --truth truth.csv --draws 2 --out run"),
              AllOf(HasSubstr("x[250]"), Not(HasSubstr("x[0]")), HasSubstr("b2 ="),
                    HasSubstr("not watched: 298 values of x")));
  const std::string text = contents_of(folder_ / "run/summary.json");
  const Summary summary = load_summary(folder_ / "run");
  EXPECT_EQ(to_json(summary), text);
  EXPECT_EQ(summary.job.watch, "x[7],x[250]");
  EXPECT_EQ(summary.drawn_parameters.size(), 300U);
  EXPECT_THAT(contents_of(folder_ / "run/run.gp"), HasSubstr("x[250]"));

  const UnwatchedVariable& x = summary.unwatched.at(0);
  const std::string table =
      output_of("mchmc summary run --only 'x[8],x[250]' --quantiles 0.25 --format csv");
  EXPECT_THAT(table, HasSubstr(fmt::format("\nx[8],{},{},", x.means.at(8), x.sds.at(8))));
  EXPECT_THAT(table, ContainsRegex(",,,,,\nx\\[250\\],.*,-0\\.[5-8][0-9]*\n$"));
  EXPECT_THAT(output_of("mchmc summary run"), Not(HasSubstr("x[8]")));
  output_of("mchmc run job.json --init run");

  json damaged = json::parse(text);
  damaged["unwatched"]["x"]["sd"].erase(0);
  folder_.write("run/summary.json", damaged.dump());
  EXPECT_THAT(shell(folder_, "mchmc summary run --only x").err, HasSubstr("do not fit"));
}

TEST_F(WatchedRun, NamesTheNearestValueToOneThatIsNotThere) {
  const Exit exit = shell(folder_, "mchmc run gaussian --dim 3 --watch 'y[1]'");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, AllOf(HasSubstr("--watch names 'y[1]'"), HasSubstr("'x[1]'")));
}

TEST_F(WatchedRun, GoesOnWithTheSameBitsFromEveryPiece) {
  const std::string run =
      "mchmc run gaussian --dim 6 --watch 'x[4]' --chains 5 --warmup 40 --steps 20 --backend cpu";
  const json whole = summary_of(run);
  const json resumed = summary_of(
      run +
      " --out run --max-seconds 0 || [ $? = 4 ]\n"
      "until mchmc resume run --max-seconds 0 >/dev/null; do [ $? = 4 ] || exit 1; done\n"
      "mchmc resume run");
  EXPECT_EQ(resumed["parameters"], whole["parameters"]);
  EXPECT_EQ(resumed["unwatched"], whole["unwatched"]);
}

TEST_F(WatchedRun, CanBeNarrowedAsIfItHadBegunSo) {
  for (const int chains : {3, 40}) {
    const std::string run = fmt::format("{} --chains {}", kUntuned, chains);
    const json expected = summary_of(run + " --watch 'x[4]' --steps 150");
    output_of(run + " --steps 50 --out run --force");
    output_of("mchmc resume run --watch 'x[1],x[4],x[5]' --steps 50");
    const json found = summary_of("mchmc resume run --watch 'x[4]' --steps 50");
    EXPECT_EQ(found["parameters"], expected["parameters"]);
    for (const char* figure : {"mean", "sd"}) {
      EXPECT_NEAR(found["unwatched"]["x"][figure][1].get<double>(),
                  expected["unwatched"]["x"][figure][1].get<double>(), 1e-5);
    }
  }
  const Exit widened = shell(folder_, "mchmc resume run --watch x");
  EXPECT_EQ(widened.status, 2);
  EXPECT_THAT(widened.err, HasSubstr("--watch can only leave out"));
  EXPECT_EQ(summary_of("mchmc resume run")["job"]["watch"], "x[4]");
}

TEST_F(WatchedRun, CanBeNarrowedInAnyPhaseOfFormatOne) {
  std::filesystem::copy(MCHMC_SOURCE_DIR "/tests/format-1", folder_.path(),
                        std::filesystem::copy_options::recursive);
  // These are runs on a unit normal.
  for (const char* run : {"approach", "settling", "paper", "sampling"}) {
    const json summary = summary_of(fmt::format("mchmc resume {} --watch 'x[1]'", run));
    ASSERT_EQ(summary["parameters"].size(), 1U) << run;
    const json& found = summary["parameters"][0];
    // This quantile errs 2.1 times as much as the mean.
    EXPECT_NEAR(found["q95"].get<double>(), 1.645, 4 * 2.1 * found["mcse_mean"].get<double>())
        << run;
    EXPECT_NEAR(summary["unwatched"]["x"]["sd"][1].get<double>(), found["sd"].get<double>(), 1e-5)
        << run;
  }
  const json stored = json::parse(contents_of(folder_ / "run/summary.json"))["parameters"];
  const json narrowed =
      summary_of("mchmc resume run --target mean.hpp --data mean.csv --watch twice");
  for (const char* figure : {"sd", "mcse_sd", "q05"}) {
    EXPECT_NEAR(narrowed["parameters"][0][figure].get<double>(), stored[1][figure].get<double>(),
                1e-5);
  }
  EXPECT_NEAR(narrowed["unwatched"]["mu"]["mean"][0].get<double>(), stored[0]["mean"].get<double>(),
              1e-5);
}

}  // namespace
}  // namespace mchmc::testing
