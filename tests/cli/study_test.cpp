#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;
using ::testing::StartsWith;

TEST(Table1, AddsNutsAndSaysWhereToGetMissingData) {
  const ScratchFolder folder;
  folder.write("nuts.json", R"({"curves": {}, "rows": [{"target": "icg", "kappa": 100,
      "budget": 1e6, "ess": [0.01, 0.03], "ess_with_warmup": [0.001, 0.003]}]})");
  const Exit exit = shell(folder, "mchmc study table1 --quick --nuts nuts.json --out .");
  EXPECT_THAT(exit.out, ::testing::ContainsRegex("german-credit is left out: .* https://"));
  const json rows = json::parse(contents_of(folder / "table1.json"))["rows"];
  ASSERT_EQ(rows.size(), 4U * 7 + 1);
  EXPECT_EQ(rows[5]["method"], "esh-leapfrog");
  EXPECT_EQ(rows[5]["ess_fresh"], 0);
  EXPECT_EQ(rows[5]["below"], 200.0 / rows[5]["budget"].get<double>());
  EXPECT_EQ(rows[7]["method"], "nuts");
  EXPECT_DOUBLE_EQ(rows[7]["ess"].get<double>(), 0.02);
}

TEST(Ergodicity, ReproducesThePapersFigure) {
  const ScratchFolder folder;
  ASSERT_EQ(shell(folder, "mchmc study ergodicity --backend cpu --out \"it's here\"").status, 0);
  const json result = json::parse(contents_of(folder / "it's here/ergodicity.json"));
  const json& esh = result["esh"].back();
  const json& mchmc = result["mchmc"].back();
  EXPECT_EQ(esh["step"], 10000);
  // Over seeds, ESH's b₂ has an sd of 0.02 and MCHMC's of 0.0005. The noise of MMD² is 3e-4.
  EXPECT_NEAR(esh["b2"].get<double>(), 0.70, 4 * 0.02);
  EXPECT_NEAR(mchmc["b2"].get<double>(), 0.0215, 4 * 0.0005);
  EXPECT_NEAR(mchmc["mmd2"].get<double>(), 0, 4 * 3e-4);
  EXPECT_NEAR(result["esh"][0]["mmd2"].get<double>(), 0.265, 0.02);

  EXPECT_THAT(contents_of(folder / "it's here/ergodicity.png"), StartsWith("\x89PNG"));
  EXPECT_THAT(contents_of(folder / "it's here/ergodicity.svg"), HasSubstr("after 10000 steps"));
  EXPECT_EQ(shell(folder, "cd it*; rm *.png; gnuplot ergodicity.gp; test -s ergodicity.png").status,
            0);
}

TEST(Ergodicity, RunsOnOtherTargetsAndSizes) {
  const ScratchFolder folder;
  for (const char* options : {"--target banana --quick", "--chains 1 --steps 1"}) {
    const Exit exit =
        shell(folder, std::string("mchmc study ergodicity --json --out a ") + options);
    EXPECT_EQ(exit.status, 0) << exit.err;
    EXPECT_TRUE(exit.json()["mchmc"].back()["b2"].is_number());
    EXPECT_TRUE(exit.json()["mchmc"].back()["mmd2"].is_null());
  }
}

TEST(ColdStart, DrawsTheTargetsThatItHasAndNamesWhatItLacks) {
  const ScratchFolder folder;
  const Exit exit = shell(folder, "mchmc study cold-start --quick --backend cpu --out a");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.out, HasSubstr("german-credit is left out"));
  const json rows = json::parse(contents_of(folder / "a/cold-start.json"))["rows"];
  ASSERT_EQ(rows.size(), 3U);
  EXPECT_EQ(rows[1]["target"], "icg");
  EXPECT_TRUE(rows[1]["gradients_per_chain"].is_number_integer());
  EXPECT_THAT(contents_of(folder / "a/cold-start.svg"), HasSubstr("rosenbrock"));
}

TEST(Ergodicity, KeepsItsDataWithoutGnuplot) {
  const ScratchFolder folder;
  const Exit exit =
      shell(folder, "PATH=/nowhere \"$(command -v mchmc)\" study ergodicity --quick --out a");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, HasSubstr("gnuplot could not be started"));
  EXPECT_THAT(contents_of(folder / "a/ergodicity.csv"), StartsWith("step,esh_b2"));
}

}  // namespace
}  // namespace mchmc::testing
