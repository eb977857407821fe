// Wherever a run stops, it goes on to the same bits.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "host/checkpoint/checkpoint_file.hpp"
#include "host/job/options.hpp"
#include "host/run/saved_run.hpp"
#include "host/run/stopwatch.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using nlohmann::json;
using ::testing::HasSubstr;

json without_times(const std::string& summary) {
  json parsed = json::parse(summary);
  parsed.erase("seconds");
  return parsed;
}

/// After every piece of its work, the run is saved, thrown away and loaded.
Summary summary_in_pieces(const Job& job) {
  const ScratchFolder folder;
  auto piecewise = std::make_unique<Run>(make_plan(job));
  while (piecewise->proceed()) {
    save_run(folder / "checkpoint", *piecewise, Identity::of(piecewise->plan()));
    piecewise = load_run(folder / "checkpoint", {}, {}, {});
  }
  return piecewise->conclude()->summary;
}

void expect_same_in_pieces(Job job) {
  job.backend = job.backend.value_or("cpu");
  job.chains = job.chains.value_or(40);
  const json expected = without_times(to_json(run(make_plan(job)).summary));
  EXPECT_EQ(json::diff(expected, without_times(to_json(summary_in_pieces(job)))), json::array())
      << expected["job"];
}

TEST(Checkpoint, HoldsEveryStageOfTheDefaultWarmUp) {
  expect_same_in_pieces({"banana"});
  expect_same_in_pieces({.target = "icg", .dim = 6, .kappa = 1e4});
  expect_same_in_pieces({.target = "icg", .dim = 3, .chains = 3, .accuracy = 0.1});
  expect_same_in_pieces({.target = "funnel", .dim = 3, .steps = 5000, .warmup = 900});
}

TEST(Checkpoint, HoldsTheCentringAndALowRankPreconditioner) {
  const ScratchFolder folder;
  const auto program = folder.write("groups.stan", R"(
parameters { real<lower=0> tau; vector[8] theta; }
transformed parameters { real first = theta[1] / tau; }
model {
  tau ~ normal(0, 1);
  theta ~ normal(0, tau);
  sum(theta) ~ normal(1, 0.1);
})");
  for (const int chains : {8, 40}) {
    const Job job = {.target = program.string(),
                     .chains = chains,
                     .steps = 60,
                     .warmup = 300,
                     .preconditioner = "low-rank"};
    expect_same_in_pieces(job);
  }
}

TEST(Checkpoint, HoldsEverySamplerAndThePapersTuning) {
  const Job base = {.target = "gaussian", .dim = 9, .accuracy = 0.05};
  for (const Job& changes :
       {Job{.sampler = "mclmc"}, Job{.tuning = "paper"}, Job{.sampler = "hmc", .tuning = "paper"},
        Job{.hamiltonian = "newtonian"}, Job{.sampler = "mchmc", .hamiltonian = "relativistic"},
        Job{.warmup = 0, .step_size = 1}}) {
    expect_same_in_pieces(overridden(base, changes));
  }
}

TEST(Checkpoint, HoldsTheClimbAndTheChangeToDouble) {
  const ScratchFolder folder;
  const auto data = folder.write("far.json", R"({"mean": [1e7, -300], "sd": [0.1, 2]})");
  const Job job = {.target = "gaussian", .data = data, .accuracy = 0.05, .backend = "cpu"};
  ASSERT_EQ(run(make_plan(job)).summary.job.precision, "double");
  expect_same_in_pieces(job);
}

TEST(Checkpoint, OfAnotherVersionMayHaveAnotherConstantInItsDensity) {
  const auto normal_plus = [](double constant) {
    return make_plan({.backend = "cpu"}, [=](Model& m) {
      const Value x = m.vector("x", 2);
      m += normal_lpdf(x, 0, 1);
      m += select(x[0] < HUGE_VAL, constant, 0);
    });
  };
  const ScratchFolder folder;
  detail::Run earlier(normal_plus(100));
  while (earlier.progress().phase != "sampling") {
    earlier.proceed();
  }
  save_run(folder / "checkpoint", earlier, {});

  detail::Run later(normal_plus(0));
  CheckpointReader checkpoint(contents_of(folder / "checkpoint"));
  later.archive(checkpoint);
  later.adopt_constant_of_density();
  later.extend(1000);
  while (later.proceed()) {
  }
  expect_right(later.conclude()->summary, {{0, 1}});
}

TEST(Checkpoint, HoldsARunOnCuda) {
  MCHMC_REQUIRE_CUDA();
  expect_same_in_pieces(
      {.target = "icg", .dim = 4, .chains = 33, .steps = 60, .warmup = 60, .backend = "cuda"});
}

class Resume : public ::testing::Test {
 protected:
  static constexpr const char* kRun =
      "mchmc run icg --dim 20 --chains 48 --backend cpu --threads 1 --sampler mclmc --warmup 3000 "
      "--steps 6000 --draws 60 --quiet";

  Exit command(const std::string& line) const { return shell(folder_, line); }
  Exit run(const std::string& options) const { return command(kRun + (' ' + options)); }

  void expect_same_files(const std::string& first, const std::string& second) const {
    for (const char* file : {"summary.csv", "draws.npy", "weights.npy"}) {
      const std::string expected = contents_of(folder_ / first / file);
      EXPECT_FALSE(expected.empty()) << file;
      EXPECT_TRUE(contents_of(folder_ / second / file) == expected) << file;
    }
  }

  void expect_refusal(const std::string& line, const std::string& cause) const {
    const Exit exit = command(line);
    EXPECT_EQ(exit.status, 2) << line;
    EXPECT_THAT(exit.err, HasSubstr(cause));
  }

  ScratchFolder folder_;
};

TEST_F(Resume, AfterTwentyKillsAtRandomMoments) {
  // With a checkpoint after every piece, many kills fall within a save.
  const Stopwatch stopwatch;
  ASSERT_EQ(run("--out whole --checkpoint-seconds 0").status, 0);
  std::uniform_real_distribution<double> delay(0.001, stopwatch.seconds() / 5);
  std::mt19937 random(1);

  int kills = 0;
  std::set<bool> phases;
  for (int attempt = 0; kills < 20 || phases.size() < 2; ++attempt) {
    ASSERT_LT(attempt, 500);
    const bool can_resume = std::filesystem::exists(folder_ / "cut/checkpoint");
    const std::string rest = can_resume ? "mchmc resume cut --quiet"
                                        : fmt::format("{} --out cut --checkpoint-seconds 0", kRun);
    const Exit exit =
        command(fmt::format("timeout --foreground -s KILL {} {}", delay(random), rest));
    ASSERT_THAT(exit.status, ::testing::AnyOf(0, 124, 137)) << exit.err;
    if (exit.status == 0) {
      expect_same_files("whole", "cut");
      std::filesystem::remove_all(folder_ / "cut");
    } else if (std::filesystem::exists(folder_ / "cut/checkpoint")) {
      bool is_sampling = false;
      CheckpointReader(contents_of(folder_ / "cut/checkpoint"))("is_sampling", is_sampling);
      phases.insert(is_sampling);
      ++kills;
    }
  }
  ASSERT_EQ(command("mchmc resume cut").status, 0);
  expect_same_files("whole", "cut");
}

TEST_F(Resume, AfterASignal) {
  ASSERT_EQ(run("--steps 60000 --out whole").status, 0);
  for (const char* signal : {"TERM", "INT"}) {
    const Exit stopped = command(fmt::format(
        "{0} --steps 60000 --out {1} & until test -s {1}/draws.stream; do sleep 0.01; done\n"
        "kill -{1} $!; wait $!",
        kRun, signal));
    EXPECT_EQ(stopped.status, 4);
    EXPECT_THAT(stopped.err, HasSubstr("can be resumed"));
    EXPECT_TRUE(std::filesystem::exists(folder_ / signal / "draws.npy"));
    ASSERT_EQ(command(fmt::format("mchmc resume {} --threads 2", signal)).status, 0);
    expect_same_files("whole", signal);
  }
}

TEST_F(Resume, ExtendsARunAsIfItHadBeenLonger) {
  ASSERT_EQ(run("--steps 9000 --draws 90 --out long").status, 0);
  ASSERT_EQ(run("--max-seconds 0 --out short").status, 4);
  ASSERT_EQ(command("mchmc resume short; mchmc resume short --steps 3000").status, 0);
  expect_same_files("long", "short");
}

TEST_F(Resume, OnTheOtherBackEnd) {
  if (command("emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const std::string start =
      "mchmc run gaussian --dim 5 --chains 33 --sampler mclmc --precision double --warmup 0 "
      "--step-size 0.2 --decoherence-length 2 --json ";
  const json expected = command(start + "--backend cpu --steps 30").json()["parameters"];
  ASSERT_EQ(command(start + "--backend cpu --steps 10 --out run").status, 0);
  EXPECT_EQ(command("emulate mchmc resume run --steps 10 --backend cuda --json").json()["backend"],
            "cuda");
  const json summary = command("mchmc resume run --steps 10 --backend cpu --json").json();
  EXPECT_EQ(summary["backend"], "cpu");
  EXPECT_NEAR(summary["parameters"][4]["sd"].get<double>(), expected[4]["sd"].get<double>(), 1e-9);
}

TEST_F(Resume, AFullDiskLeavesTheLastCheckpointWhole) {
  ASSERT_EQ(run("--out whole").status, 0);
  ASSERT_EQ(run("--out full --max-seconds 0").status, 4);
  // In blocks of 512 bytes: first too few for a checkpoint, and then for all the draws.
  for (const auto& [blocks, file] : {std::pair(8, "checkpoint"), std::pair(300, "draws.stream")}) {
    const Exit exit =
        command(fmt::format("ulimit -f {}; mchmc resume full --checkpoint-seconds 0", blocks));
    EXPECT_EQ(exit.status, 1);
    EXPECT_THAT(exit.err, HasSubstr(fmt::format("full/{}", file)));
    EXPECT_THAT(exit.err, HasSubstr("File too large"));
  }
  ASSERT_EQ(command("mchmc resume full").status, 0);
  expect_same_files("whole", "full");
  expect_refusal(fmt::format("{} --out /proc/run", kRun), "/proc/run");
}

TEST_F(Resume, RefusesAFolderThatAnotherProcessWrites) {
  const std::string script = fmt::format(
      "{} --steps 6e8 --out busy & trap 'kill $!; wait' EXIT\n"
      "until test -e busy/checkpoint; do sleep 0.01; done\n",
      kRun);
  expect_refusal(script + "mchmc resume busy", "in use by another run");
  std::filesystem::remove_all(folder_ / "busy");
  expect_refusal(script + "mchmc run banana --out busy --force", "in use by another run");
}

TEST_F(Resume, SaysWhatIsDamagedOrNewer) {
  ASSERT_EQ(run("--out run").status, 0);
  const std::string whole = contents_of(folder_ / "run/checkpoint");
  const auto changed_at = [&](std::size_t position) {
    std::string bytes = whole;
    bytes[position] ^= 2;
    return bytes;
  };
  for (const auto& [bytes, cause] : {std::pair(changed_at(whole.size() / 2), "checksum is wrong"),
                                     std::pair(whole.substr(0, 9), "it ends early"),
                                     std::pair(changed_at(16), "needs a newer version")}) {
    folder_.write("run/checkpoint", bytes);
    expect_refusal("mchmc resume run", cause);
  }
  folder_.write("run/checkpoint", whole);
  expect_refusal("mchmc resume run --chains 5", "--chains");
  expect_refusal("mchmc resume run --steps 1e12", "add fewer --steps");
  expect_refusal("truncate -s 1000 run/draws.stream; mchmc resume run", "draws.stream is damaged");
  expect_refusal("rm run/draws.stream; mchmc resume run", "draws.stream is missing");
  expect_refusal("mchmc resume nowhere", "holds no checkpoint");
}

TEST_F(Resume, SaysWhetherTheDataOrTheModelChanged) {
  const std::string model = R"(#include <mchmc/model.hpp>
void model(mchmc::Model& m) { m += normal_lpdf(m.data("y"), m.scalar("mu"), 1); })";
  folder_.write("model.hpp", model);
  folder_.write("data.csv", "y\n1\n2\n");
  ASSERT_EQ(command("mchmc run model.hpp --data data.csv --out run --max-seconds 0").status, 4);
  folder_.write("moved.csv", "y\n1\n2\n");
  folder_.write("data.csv", "y\n1\n3\n");
  expect_refusal("mchmc resume run", "the data has changed");
  EXPECT_EQ(command("cd run; mchmc resume . --data ../moved.csv").status, 0);
  EXPECT_EQ(
      command(
          "cat moved.csv | mchmc resume run --data /dev/stdin; mchmc resume run --data moved.csv")
          .status,
      0);
  expect_refusal("cat data.csv | mchmc resume run --data /dev/stdin",
                 "the data or the model has changed");
  expect_refusal("sed -i 's/, 1)/, 2)/' model.hpp; mchmc resume run", "the model has changed");
}

}  // namespace
}  // namespace mchmc::testing
