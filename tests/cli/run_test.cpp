#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "host/files/npy.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

class RunCommand : public ::testing::Test {
 protected:
  /// A short run on the CPU, with further options.
  Exit run(const std::string& options, const std::string& prefix = "") const {
    return shell(folder_, prefix + " \"$(command -v mchmc)\" run gaussian --dim 3 --chains 40 " +
                              "--steps 2e2 --backend cpu --sampler mclmc " + options);
  }

  /// The numbers of a float .npy file, which must have this shape.
  std::vector<float> floats_in(const char* name, const std::vector<std::int64_t>& shape) const {
    const std::string bytes = contents_of(folder_ / name);
    const std::string header = detail::npy_header("<f4", shape);
    EXPECT_THAT(bytes, StartsWith(header));
    std::vector<float> values((bytes.size() - header.size()) / sizeof(float));
    bytes.copy(reinterpret_cast<char*>(values.data()), std::string::npos, header.size());
    return values;
  }

  ScratchFolder folder_;
};

TEST_F(RunCommand, PrintsATableAndPlainProgress) {
  const Exit exit = run("");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.out, AllOf(HasSubstr("mean"), HasSubstr("x[2]"), HasSubstr("on cpu")));
  EXPECT_THAT(exit.err, AllOf(HasSubstr("sampling: "), HasSubstr("gradients/s"), HasSubstr("left"),
                              Not(HasSubstr("\r")), Not(HasSubstr("\033"))));
  EXPECT_EQ(run("--quiet").err, "");
}

TEST_F(RunCommand, WritesTheSummaryThatItPrints) {
  const Exit exit = run("--json --out 'a run/$x' --integrator omelyan");
  EXPECT_EQ(contents_of(folder_ / "a run/$x/summary.json"), exit.out);
  const json summary = exit.json();
  EXPECT_EQ(summary["format"], 1);
  EXPECT_EQ(summary["backend"], "cpu");
  EXPECT_EQ(summary["precision"], "float");
  EXPECT_EQ(summary["chains"], 40);
  EXPECT_EQ(summary["gradients_per_chain"]["sampling"], 5 * 200);
  EXPECT_FALSE(summary["job"].contains("out"));
  EXPECT_FALSE(summary["job"].contains("step_size"));
  EXPECT_THAT(
      contents_of(folder_ / "a run/$x/summary.csv"),
      StartsWith("name,mean,sd,second_moment,mcse_mean,mcse_sd,ess,rhat,q05,q50,q95\nx[0]," +
                 fmt::format("{},", summary["parameters"][0]["mean"].get<double>())));
}

TEST_F(RunCommand, TheSummarysJobRepeatsTheRun) {
  const json first = run("--json --seed 18446744073709551615").json();
  folder_.write("job.json", first["job"].dump());
  const json second = shell(folder_, "mchmc run job.json --json").json();
  EXPECT_EQ(second["job"], first["job"]);
  EXPECT_EQ(second["parameters"], first["parameters"]);
}

TEST_F(RunCommand, JobPathsAreRelativeToTheFileAndFlagsOverrideIt) {
  folder_.write("jobs/normal.json", R"({"mean": [5, -5], "covariance": [[1, 0.5], [0.5, 1]]})");
  folder_.write("jobs/job.json", R"({"target": "gaussian", "data": "normal.json", "chains": 1e1,
                                     "steps": 50, "backend": "cpu", "out": "result"})");
  const json summary = shell(folder_, "mchmc run jobs/job.json --chains 12 --json").json();
  EXPECT_EQ(summary["chains"], 12);
  EXPECT_EQ(summary["parameters"].size(), 2U);
  EXPECT_TRUE(std::filesystem::exists(folder_ / "jobs/result/summary.json"));
}

TEST_F(RunCommand, ThreadsProgressAndDrawsChangeNoBit) {
  const json expected = run("--json --threads 1 --quiet").json()["parameters"];
  EXPECT_EQ(run("--json --threads 2").json()["parameters"], expected);
  EXPECT_EQ(run("--json --draws 7 --out run").json()["parameters"], expected);
  EXPECT_NE(run("--json --seed 1").json()["parameters"], expected);
}

TEST_F(RunCommand, WeightedDrawsOfEveryStepGiveTheSummarysMean) {
  const json summary = run("--json --draws 200 --out run").json();
  const std::vector<float> draws = floats_in("run/draws.npy", {40, 200, 3});
  const std::vector<float> weights = floats_in("run/weights.npy", {40, 200});
  ASSERT_EQ(draws.size(), 3 * weights.size());
  double weighted = 0;
  double total = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    weighted += weights[i] * draws[3 * i + 1];
    total += weights[i];
  }
  EXPECT_NEAR(weighted / total, summary["parameters"][1]["mean"].get<double>(), 1e-6);
}

TEST_F(RunCommand, AFolderThatHoldsARunNeedsForce) {
  ASSERT_EQ(run("--draws 3 --out run").status, 0);
  const std::string first = contents_of(folder_ / "run/summary.json");
  const Exit refused = run("--out run");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--force"));
  EXPECT_EQ(contents_of(folder_ / "run/summary.json"), first);

  EXPECT_EQ(run("--out run --force --draws 9 --hamiltonian 1").status, 0);
  EXPECT_EQ(floats_in("run/draws.npy", {40, 9, 3}).size(), 40U * 9 * 3);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "run/weights.npy"));
}

TEST_F(RunCommand, NeverReplacesItsOwnInputs) {
  ASSERT_EQ(run("--draws 3 --draws-format csv --out run").status, 0);
  const std::string draws = contents_of(folder_ / "run/draws.csv");
  folder_.write("run/summary.json", R"({"target": "banana", "out": ".", "force": true})");
  ASSERT_EQ(
      shell(folder_, "ln -s run same; ln -s run/draws.csv link.csv; ln -s run/run.gp m.hpp").status,
      0);
  for (const std::string words :
       {"run banana --init run/draws.csv --out run --force",
        "run banana --init run/draws.csv --out run",
        "run german-credit --data link.csv --out same --force",
        "run banana --truth same/summary.csv --out new/../run --force",
        "run m.hpp --out run --force", "run banana --init /dev/stdin --out run --force <link.csv",
        "run run/summary.json", "resume run --truth run/summary.csv"}) {
    const Exit exit = shell(folder_, "mchmc " + words);
    EXPECT_EQ(exit.status, 2) << words;
    EXPECT_THAT(exit.err, HasSubstr("would be lost")) << words;
  }
  EXPECT_EQ(contents_of(folder_ / "run/draws.csv"), draws);

  folder_.write("run/starts.csv", "1,2,3\n");
  EXPECT_EQ(run("--init run/starts.csv --out run --force").status, 0);
}

TEST_F(RunCommand, DrawsOfMamsAreAcceptedPointsAndAsManyAsAsked) {
  const std::string command = "mchmc run gaussian --dim 3 --chains 40 --backend cpu --json ";
  const json summary = shell(folder_, command + "--draws 2000 --out run").json();
  const std::vector<float> draws = floats_in("run/draws.npy", {40, 2000, 3});
  const double mean_square = std::inner_product(draws.begin(), draws.end(), draws.begin(), 0.0) /
                             static_cast<double>(draws.size());
  EXPECT_NEAR(mean_square, 1, 4 * 2 * summary["parameters"][0]["mcse_sd"].get<double>());
  EXPECT_FALSE(std::filesystem::exists(folder_ / "run/weights.npy"));

  // The draws made the run longer than its accuracy needed, and its job says so.
  const json repeated =
      shell(folder_, command + "--steps " + summary["job"]["steps"].dump()).json();
  EXPECT_NEAR(repeated["parameters"][0]["sd"].get<double>(),
              summary["parameters"][0]["sd"].get<double>(), 1e-6);
}

TEST_F(RunCommand, DrawsAPictureOfTheRun) {
  for (const char* options : {"", "--warmup 0", "--tuning paper", "--chains 1 --steps 1"}) {
    const Exit exit = run(std::string("--out run --force ") + options);
    EXPECT_THAT(exit.err, Not(HasSubstr("no picture"))) << options;
    EXPECT_THAT(contents_of(folder_ / "run/run.png"), StartsWith("\x89PNG")) << options;
  }
}

TEST_F(RunCommand, WarningsGoToStderrAndTheSummaryAndFailAStrictRun) {
  const Exit exit = run("--sampler esh --dim 30 --json --strict --quiet");
  EXPECT_EQ(exit.status, 3);
  EXPECT_THAT(exit.err, HasSubstr("warning [not-mixed]: "));
  EXPECT_THAT(exit.json()["warnings"].dump(), HasSubstr(R"("code":"not-mixed")"));
  EXPECT_EQ(run("--sampler esh --dim 30").status, 0);
  EXPECT_EQ(run("--strict").status, 0);
}

TEST_F(RunCommand, StartsWhereItIsTold) {
  folder_.write("starts.csv", "a,b\n1,2\n3,4\n8,9\n");
  const json summary = shell(folder_,
                             "mchmc run banana --init starts.csv --backend cpu --sampler esh "
                             "--hamiltonian 1 --warmup 0 --steps 1 --step-size 1e-6 --json")
                           .json();
  EXPECT_EQ(summary["chains"], 3);
  EXPECT_NEAR(summary["parameters"][0]["mean"].get<double>(), 4, 1e-5);
  EXPECT_NEAR(summary["parameters"][1]["mean"].get<double>(), 5, 1e-5);
}

TEST_F(RunCommand, RunsOnACpuWithoutAvx) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "QEMU cannot hold the sanitizer's shadow memory";
#endif
  if (shell(folder_, "test $(uname -m) = x86_64; command -v qemu-x86_64").status != 0) {
    GTEST_SKIP() << "needs qemu-x86_64, on x86-64";
  }
  const Exit exit = run("", "qemu-x86_64 -cpu Nehalem");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.out, HasSubstr("baseline"));
}

TEST_F(RunCommand, SaysWhatCudaLacksAndFallsBackOnTheCpu) {
  const std::string hidden = "CUDA_VISIBLE_DEVICES= mchmc run banana --steps 10 --json";
  const Exit exit = shell(folder_, hidden + " --backend cuda");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, ::testing::ContainsRegex("no NVIDIA driver|no GPU|no CUDA back end"));
  EXPECT_EQ(shell(folder_, hidden).json()["backend"], "cpu");
}

TEST_F(RunCommand, ChoosesCudaWhenADeviceWorks) {
  if (shell(folder_, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const Exit exit =
      shell(folder_, "emulate mchmc run banana --chains 8 --steps 20 --warmup 20 --json");
  EXPECT_EQ(exit.json()["backend"], "cuda");
  EXPECT_THAT(exit.err, HasSubstr("running on cuda"));
}

TEST_F(RunCommand, FailsIfStdoutIsFull) {
  EXPECT_EQ(run(">/dev/full").status, 1);
}

}  // namespace
}  // namespace mchmc::testing
