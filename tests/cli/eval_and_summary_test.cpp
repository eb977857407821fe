// The commands eval and summary.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "targets/variables.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST(Eval, PrintsTheLogDensityAndGradientOfEachRow) {
  const ScratchFolder folder;
  folder.write("normal.json", R"({"mean": [1, 0], "sd": [1, 2]})");
  folder.write("points.csv", "x[1],x[0]\n0,1\n4,0\n1e300,0\n");
  const Exit exit = shell(folder, "mchmc eval gaussian --data normal.json --at points.csv");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(
      exit.json(),
      json::parse(
          R"({"log_density": [0, -2.5, null], "gradient": [[0, 0], [1, -1], [1, -2.5e299]]})"));
}

TEST(Eval, IsInDoubleUnlessItIsToldOtherwise) {
  const ScratchFolder folder;
  folder.write("point.csv", "0.1,0\n");
  const auto slope = [&](const std::string& options) {
    return shell(folder, "mchmc eval gaussian --dim 2 --at point.csv " + options)
        .json()["gradient"][0][0]
        .get<double>();
  };
  EXPECT_EQ(slope(""), -0.1);
  EXPECT_EQ(slope("--precision float"), -0.1F);
}

class SummaryCommand : public ::testing::Test {
 protected:
  SummaryCommand() {
    const auto model = [](Model& m) {
      const Value x = m.matrix("x_1", 2, 2);
      m += normal_lpdf(x, 10, 2);
      m.report("a|b & 5%", select(x(0, 0) > 10, 1, 0));
      m.report("seven", 7);
    };
    summary_ = sample({.accuracy = 0.01, .backend = "cpu", .out = folder_ / "run"}, model);
  }

  Exit summarise(const std::string& options) const {
    return shell(folder_, "mchmc summary run " + options);
  }

  /// The last field of the one row that these options give.
  double last_figure(const std::string& options) const {
    const std::string csv = summarise("--format csv " + options).out;
    return std::stod(csv.substr(csv.rfind(',') + 1));
  }

  ScratchFolder folder_;
  Summary summary_;
};

TEST_F(SummaryCommand, GivesWhatTheRunGave) {
  EXPECT_EQ(summarise("").out, to_table(summary_));
  EXPECT_EQ(summarise("--format csv").out, contents_of(folder_ / "run/summary.csv"));
  EXPECT_THAT(summarise("").err, HasSubstr("note: seven never varied"));
  EXPECT_EQ(to_json(load_summary(folder_ / "run")), to_json(summary_));
}

TEST_F(SummaryCommand, ReadsOtherQuantilesFromTheHistograms) {
  // A normal's 2.5% quantile errs 2.7 times as much as its mean. Thinning may double that.
  const double tolerance = 4 * 2.7 * 2 * summary_.parameters[2].mcse_mean;
  EXPECT_NEAR(last_figure("--only 'x_1[1,0]' --quantiles 0.025"), 10 - 2 * 1.96, tolerance);
  EXPECT_NEAR(last_figure("--only 'x_1[1,0]' --quantiles 0.0500001"), summary_.parameters[2].q05,
              1e-4);
  EXPECT_EQ(last_figure("--only 'a|b & 5%' --quantiles 0.975"), 1);
  EXPECT_EQ(last_figure("--only seven --quantiles 0.975"), 7);
  EXPECT_THAT(summarise("--only 'x_1[1,0]' --quantiles 1e-9 --format csv").out,
              ::testing::EndsWith(",\n"));

  std::filesystem::remove(folder_ / "run/checkpoint");
  EXPECT_EQ(last_figure("--only 'x_1[1,0]' --quantiles 0.5"), summary_.parameters[2].q50);
  EXPECT_THAT(summarise("--quantiles 0.025").err, HasSubstr("checkpoint is gone"));
}

TEST_F(SummaryCommand, EscapesNamesForMarkdownAndLatex) {
  const std::string markdown = summarise("--format markdown --quantiles 0.025,0.975").out;
  EXPECT_THAT(
      markdown,
      StartsWith(
          "| name | mean | sd | mcse\\_mean | mcse\\_sd | ess | rhat | q2.5 | q97.5 |\n| :--- |"));
  EXPECT_THAT(markdown, HasSubstr(R"(| a\|b \& 5% | 0.)"));

  const std::string latex = summarise("--format latex --only 'a|b & 5%,x_1'").out;
  EXPECT_THAT(latex, StartsWith(R"(\begin{tabular}{lrrrrrrrrr})"));
  EXPECT_THAT(latex, HasSubstr(R"(x\_1[1,1] & )"));
  EXPECT_THAT(latex, HasSubstr(R"(a\textbar{}b \& 5\% & )"));
  EXPECT_THAT(latex, ::testing::Not(HasSubstr("seven")));
}

TEST_F(SummaryCommand, NamesWhatIsWrong) {
  for (const auto& [options, cause] :
       {std::pair("--only x1", "--only names 'x1', which is no parameter"),
        {"--quantiles 2.5", "--quantiles must lie between 0 and 1"},
        {"--quantiles 0.1,,0.2", "--quantiles must be numbers"},
        {"--format html", "table, csv, markdown, latex"}}) {
    const Exit exit = summarise(options);
    EXPECT_EQ(exit.status, 2) << options;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }
  folder_.write("run/summary.json", R"({"format": 1})");
  EXPECT_THAT(summarise("").err, HasSubstr("this is no summary of a run"));
  folder_.write("run/summary.json", R"({"format": 99})");
  EXPECT_THAT(summarise("").err, HasSubstr("needs a newer version"));
}

TEST(SummaryOfADoubtfulRun, RepeatsItsWarnings) {
  const ScratchFolder folder;
  ASSERT_EQ(shell(folder, "mchmc run funnel --warmup 5 --steps 5 --out run").status, 0);
  const Exit exit = shell(folder, "mchmc summary run --format latex --strict");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.err, HasSubstr("warning [warmup-not-settled]"));
}

TEST(VariablesOfAnOlderRun, ComeFromItsNames) {
  EXPECT_THAT(
      detail::variables_named({"mu", "a[0,0]", "a[0,1]", "b[0]", "c[1]", "c[x]"}),
      ::testing::ElementsAre(VariableInfo{"mu"}, VariableInfo{"a", {1, 2}}, VariableInfo{"b", {1}},
                             VariableInfo{"c[1]"}, VariableInfo{"c[x]"}));
}

}  // namespace
}  // namespace mchmc::testing
