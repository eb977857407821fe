// Choosing an engine, and building and keeping generated code, as a user meets them.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "tests/compiler/compiled.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

class Engines : public ::testing::Test {
 protected:
  static constexpr const char* kShort = " --chains 16 --warmup 60 --steps 60 --precision float";

  /// The compiler counts the builds of generated code, and fails them if FAILS is set.
  Engines() {
    folder_.write("model.hpp", R"model(#include <mchmc/model.hpp>
using namespace mchmc;
void model(Model& m) {
  const Value slope = m.scalar("*/ secret\"); #error"), sd = m.scalar("sd", lower(0));
  m += student_t_lpdf(m.data("y"), 4, slope * m.data("x"), sd);
})model");
    write_data("data.json", 300);
    folder_.write("compiler", R"(#!/bin/sh -e
case "$*" in *kernels.cpp*) echo >>builds; [ -z "$FAILS" ] || { echo broken >&2; exit 1; };; esac
exec c++ "$@"
)");
    std::filesystem::permissions(folder_ / "compiler", std::filesystem::perms::owner_all);
  }

  void write_data(const std::string& name, int rows) const {
    folder_.write(name,
                  fmt::format(R"({{"x": [{}], "y": [{}]}})", fmt::join(scattered(rows, rows), ","),
                              fmt::join(scattered(rows, 1), ",")));
  }

  Exit mchmc(const std::string& arguments, const std::string& before = "") const {
    return shell(folder_, before + " CXX=./compiler mchmc " + arguments);
  }

  Exit run(const std::string& options, const std::string& before = "") const {
    const char* data = options.find("--data") == std::string::npos ? "--data data.json " : "";
    return mchmc(fmt::format("run model.hpp --backend cpu --json {}{}", data, options), before);
  }

  std::size_t builds() const { return contents_of(folder_ / "builds").size(); }

  ScratchFolder folder_;
};

TEST_F(Engines, AutoBuildsOnlyWhereThatPaysWhateverTheCacheHolds) {
  EXPECT_EQ(run(kShort).json().at("engine"), "interpreter");
  EXPECT_EQ(builds(), 0);
  write_data("long.json", 20000);
  const std::string longer =
      "--data long.json --precision float --chains 64 --warmup 100 --steps 1500";
  EXPECT_EQ(run(longer).json().at("engine"), "compiled");
  EXPECT_EQ(run(kShort).json().at("engine"), "interpreter");

  // Other data of another size finds the same code.
  EXPECT_EQ(run(std::string("--engine compiled") + kShort).json().at("engine"), "compiled");
  EXPECT_EQ(builds(), 1);
}

// The many steps of a trajectory show only once the run has begun.
TEST_F(Engines, AutoBuildsInMidRunWhereThatProvesLong) {
  write_data("more.json", 2000);
  const std::string usual = "--data more.json --precision float --chains 32 ";
  EXPECT_EQ(run(usual).json().at("engine"), "interpreter");
  const std::string slow = usual + "--step-size 0.002 --decoherence-length 0.1 ";
  const nlohmann::json without = run(slow + "--accuracy 0.1", "FAILS=1").json();
  EXPECT_THAT(without.at("notes").dump(), ::testing::HasSubstr("the model is interpreted"));

  const nlohmann::json whole = run(slow + "--accuracy 0.1").json();
  EXPECT_EQ(whole.at("engine"), "compiled");
  ASSERT_EQ(run(slow + "--accuracy 0.1 --max-seconds 0 --out run").status, 4);
  EXPECT_EQ(mchmc("resume run --json").json().at("parameters"), whole.at("parameters"));
}

TEST_F(Engines, WithoutACompilerOnlyAForcedRunFails) {
  const Exit forced = run(std::string("--engine compiled") + kShort, "FAILS=1");
  EXPECT_EQ(forced.status, 1);
  EXPECT_THAT(forced.err,
              ::testing::AllOf(::testing::HasSubstr("--engine"), ::testing::HasSubstr("broken")));

  const Exit chosen = run("--steps 1e7 --max-seconds 0 --out run", "FAILS=1");
  EXPECT_EQ(chosen.status, 4);
  EXPECT_THAT(chosen.err, ::testing::HasSubstr("the model is interpreted"));
}

TEST_F(Engines, AResumedRunKeepsItsEngineWhereItCan) {
  const std::string options =
      "--engine compiled --chains 16 --warmup 60 --precision float --steps ";
  const nlohmann::json whole = run(options + "120").json();
  ASSERT_EQ(run(options + "120 --max-seconds 0 --out run").status, 4);
  const nlohmann::json resumed = mchmc("resume run --json").json();
  EXPECT_EQ(resumed.at("engine"), "compiled");
  EXPECT_EQ(resumed.at("parameters"), whole.at("parameters"));

  const Exit elsewhere =
      mchmc("resume run --steps 10 --json", "FAILS=1 MCHMC_CACHE_DIR=$PWD/empty");
  EXPECT_EQ(elsewhere.json().at("engine"), "interpreter");
}

TEST_F(Engines, EvalTakesEitherAndPrintsTheIrWithNoNameOfTheUsers) {
  folder_.write("points.csv", "0.5,0.25\n");
  const std::string eval =
      "eval model.hpp --data data.json --at points.csv --backend cpu --engine ";
  const Exit generated = mchmc(eval + "compiled", "MCHMC_PRINT_IR=1");
  EXPECT_EQ(builds(), 1);
  EXPECT_NEAR(generated.json().at("gradient")[0][1].get<double>(),
              mchmc(eval + "interpreter").json().at("gradient")[0][1].get<double>(), 1e-10);
  for (const std::string_view pass : detail::optional_passes()) {
    EXPECT_THAT(generated.err, ::testing::HasSubstr(fmt::format("== {}\n", pass)));
  }
  EXPECT_THAT(generated.err, ::testing::HasSubstr("MCHMC_LOOP"));
  EXPECT_THAT(generated.err, ::testing::Not(::testing::HasSubstr("secret")));
}

TEST(ModelFiles, MayHaveGlobalsWithTheNamesOfNewerFunctions) {
  const ScratchFolder folder;
  folder.write("model.hpp", R"(#include <mchmc/model.hpp>
using namespace mchmc;
Value inv(const Value& x) { return x; }
const auto passed_on = inv;
const double mean = 3;
const auto logit = [](const Value& x) { return x; };
void model(Model& m) { m += normal_lpdf(logit(passed_on(m.scalar("x"))), mean, 1); })");
  folder.write("points.csv", "1\n");
  const Exit exit = shell(folder, "mchmc eval model.hpp --at points.csv --backend cpu");
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.json().at("gradient")[0][0], 2);
}

}  // namespace
}  // namespace mchmc::testing
