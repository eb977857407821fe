// Runs that are shared among the ranks of mpirun.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

constexpr bool kHasMpi = MCHMC_HAS_MPI;

class Ranks : public ::testing::Test {
 protected:
  static constexpr const char* kFixed =
      "run icg --dim 6 --chains 37 --sampler mclmc --step-size 0.3 --decoherence-length 3 "
      "--warmup 20 --steps 40 --draws 4 --backend cpu";

  void SetUp() override {
    if (!kHasMpi || shell(folder_, "command -v mpirun").status != 0) {
      GTEST_SKIP() << "this build has no MPI";
    }
  }

  Exit mpirun(const std::string& arguments) const {
    return shell(
        folder_,
        "export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
        "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 "
        "OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader\n"
        "export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0\n"  // Open MPI does not free all that
                                                                  // it holds
        "mpirun " +
            arguments);
  }

  void expect_same_draws(const std::string& first, const std::string& second) const {
    const std::string expected = contents_of(folder_ / first / "draws.npy");
    EXPECT_FALSE(expected.empty());
    EXPECT_TRUE(contents_of(folder_ / second / "draws.npy") == expected) << second;
  }

  ScratchFolder folder_;
};

TEST_F(Ranks, GiveTheSameDrawsAtAFixedStepSizeAndLength) {
  ASSERT_EQ(shell(folder_, fmt::format("mchmc {} --out alone", kFixed)).status, 0);
  for (const int ranks : {1, 2, 3}) {
    const Exit exit = mpirun(fmt::format("-n {0} mchmc {1} --json --out {0}", ranks, kFixed));
    ASSERT_EQ(exit.status, 0) << exit.err;
    EXPECT_EQ(exit.json()["chains"], 37);  // and there is only one summary
    EXPECT_EQ(exit.err.find("running on"), exit.err.rfind("running on"));
    expect_same_draws("alone", std::to_string(ranks));
  }
}

TEST_F(Ranks, ShareTheChainsOfAStanProgram) {
  folder_.write("model.stan", R"(
    transformed data { real centre = normal_rng(0, 1); }
    parameters { vector[2] x; }
    model { x ~ normal(centre, 1); }
    generated quantities { int tries = 1; while (normal_rng(x[1], 1) < x[1]) tries += 1; })");
  const std::string run =
      "mchmc run model.stan --chains 37 --sampler mclmc --step-size 0.3 --decoherence-length 3 "
      "--warmup 20 --steps 40 --draws 4 --backend cpu --out ";
  ASSERT_EQ(shell(folder_, run + "alone").status, 0);
  ASSERT_EQ(mpirun("-n 2 " + run + "shared").status, 0);
  expect_same_draws("alone", "shared");
}

TEST_F(Ranks, TurnTemperingOnTogether) {
  const Exit exit =
      mpirun("-n 3 mchmc run bimodal --dim 20 --threads 1 --backend cpu --strict --json");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const json summary = exit.json();
  const json& first = summary.at("parameters").at(0);
  EXPECT_NEAR(first.at("mean").get<double>(), 1.6, 4 * first.at("mcse_mean").get<double>());
  // The density is that of the mixture, over the peak of its larger part.
  EXPECT_NEAR(summary.at("log_evidence").get<double>(), 10 * std::log(2 * M_PI) - std::log(0.8),
              4 * summary.at("log_evidence_error").get<double>());
}

TEST_F(Ranks, MayChangeWhenARunIsResumed) {
  ASSERT_EQ(shell(folder_, fmt::format("mchmc {} --steps 80 --draws 8 --out alone", kFixed)).status,
            0);
  EXPECT_EQ(mpirun(fmt::format("-n 2 mchmc {} --out run --max-seconds 0", kFixed)).status, 4);
  EXPECT_EQ(mpirun("-n 3 mchmc resume run").status, 0);
  EXPECT_EQ(mpirun("-n 2 mchmc resume run --steps 40").status, 0);
  expect_same_draws("alone", "run");
}

TEST_F(Ranks, WatchAndNarrowAsOneProcessDoes) {
  const json alone =
      shell(folder_, fmt::format("mchmc {} --watch 'eigen[4]' --out alone --json", kFixed)).json();
  EXPECT_EQ(
      mpirun(fmt::format("-n 2 mchmc {} --watch 'eigen[1],eigen[4]' --out run", kFixed)).status, 0);
  const json shared = mpirun("-n 3 mchmc resume run --watch 'eigen[4]' --json").json();
  for (const char* path : {"/parameters/0/sd", "/parameters/0/mcse_sd", "/parameters/0/q95",
                           "/unwatched/eigen/sd/2"}) {
    const double expected = alone.at(json::json_pointer(path));
    EXPECT_NEAR(shared.at(json::json_pointer(path)).get<double>(), expected,
                1e-5 * std::abs(expected))
        << path;
  }
}

TEST_F(Ranks, TuneToTheSameAnswerWithinItsErrors) {
  const std::string run = "mchmc run rosenbrock --dim 4 --backend cpu --json";
  const json alone = shell(folder_, run).json()["parameters"];
  const json shared = mpirun("-n 3 " + run).json();
  EXPECT_EQ(shared["warnings"], json::array());
  ASSERT_EQ(shared["parameters"].size(), 4U);
  for (std::size_t i = 0; i < alone.size(); ++i) {
    const json& other = shared["parameters"][i];
    for (const std::string figure : {"mean", "sd"}) {
      const std::string error = "mcse_" + figure;
      EXPECT_NEAR(other[figure].get<double>(), alone[i][figure].get<double>(),
                  4 * std::hypot(other[error].get<double>(), alone[i][error].get<double>()));
    }
  }
}

TEST_F(Ranks, TakeADeviceEach) {
  if (shell(folder_, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const std::string run = fmt::format("emulate mchmc {} --backend cuda", kFixed);
  ASSERT_EQ(shell(folder_, run + " --out alone").status, 0);
  const Exit exit = mpirun(fmt::format("-n 2 -x CUDA_EMULATOR_DEVICES=2 {} --out shared", run));
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.err, HasSubstr("devices 0, 1"));
  expect_same_draws("alone", "shared");
}

TEST_F(Ranks, AllEndIfOneFails) {
  folder_.write("normal.json", R"({"mean": [0], "sd": [1]})");
  const Exit exit = mpirun(
      "-n 1 mchmc run gaussian --data normal.json : -n 1 mchmc run gaussian --data absent.json");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, ::testing::ContainsRegex("error on rank 1: .*absent.json"));
}

TEST_F(Ranks, RefuseDifferentJobs) {
  const Exit exit = mpirun("-n 1 mchmc run banana --seed 1 : -n 1 mchmc run banana --seed 2");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, HasSubstr("need the same options"));
}

TEST_F(Ranks, AreRefusedUnderTheLauncherOfAnotherMpi) {
  for (const char* launch : {"PMI_RANK=0 PMI_SIZE=2", "MV2_COMM_WORLD_SIZE=4", "PALS_RANKID=1"}) {
    const Exit exit = shell(folder_, fmt::format("ASAN_OPTIONS=detect_leaks=0 OMPI_MCA_pml=ob1 "
                                                 "OMPI_MCA_btl=self {} mchmc run banana --out run",
                                                 launch));
    EXPECT_EQ(exit.status, 2) << launch;
    EXPECT_THAT(exit.err, HasSubstr("each would repeat the whole run"));
    EXPECT_FALSE(std::filesystem::exists(folder_ / "run"));
  }
}

TEST_F(Ranks, ShareTheCoresOfTheirJobUnlessTheyAreTold) {
  const std::string run = "mchmc run banana --backend cpu --steps 10 --warmup 10";
  EXPECT_THAT(mpirun("-n 2 env -u OMP_NUM_THREADS SLURM_CPUS_ON_NODE=2 " + run).err,
              HasSubstr("1 thread)"));
  EXPECT_THAT(mpirun("-n 2 env OMP_NUM_THREADS=3 SLURM_CPUS_ON_NODE=2 " + run).err,
              HasSubstr("3 threads)"));
}

constexpr const char* kBanana = " mchmc run banana --backend cpu --json --strict --quiet";

TEST(PlainSrun, WarnsAtOnceAndInTheSummary) {
  const ScratchFolder folder;
  for (const std::string launch :
       {"SLURM_STEP_NUM_TASKS=4 SLURM_STEP_ID=0 SLURM_PROCID=0", "SLURM_NTASKS=4 SLURM_PROCID=3"}) {
    const Exit exit = shell(folder, launch + kBanana + " --out run --force");
    EXPECT_EQ(exit.status, 3);
    EXPECT_THAT(exit.err, ::testing::StartsWith("warning [unshared-tasks]: srun started 4 tasks"));
    EXPECT_EQ(exit.err.rfind("warning"), 0U);
    EXPECT_EQ(exit.json()["warnings"][0]["code"], "unshared-tasks");
    EXPECT_EQ(contents_of(folder / "run/summary.json"), exit.out);
    EXPECT_THAT(shell(folder, launch + kBanana + " --max-seconds 0").err, HasSubstr("4 tasks"));
  }
}

TEST(PlainSrun, OneTaskOrAScriptInAnAllocationHearsNothing) {
  for (const std::string launch :
       {"SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=1 SLURM_STEP_ID=2 SLURM_PROCID=0",
        "SLURM_NTASKS=4 SLURM_PROCID=0", "SLURM_NTASKS=4 SLURM_STEP_ID=4294967290 SLURM_PROCID=0",
        "SLURM_STEP_NUM_TASKS=4 SLURM_STEP_ID=0 SLURM_PTY_PORT=1",
        "SLURM_STEP_NUM_TASKS=1 PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=4 OMPI_COMM_WORLD_SIZE=1"}) {
    const Exit exit = shell(ScratchFolder(), launch + kBanana);
    EXPECT_EQ(exit.status, 0) << launch;
    EXPECT_EQ(exit.err, "") << launch;
  }
}

TEST(OneRank, NeedsNoMpi) {
  EXPECT_EQ(shell(ScratchFolder(), "PMI_RANK=0 PMI_SIZE=1 mchmc run banana").status, 0);
}

TEST(BuildWithoutMpi, RefusesToRunAsARank) {
  if (kHasMpi) {
    GTEST_SKIP() << "this build has MPI";
  }
  const Exit exit = shell(ScratchFolder(), "OMPI_COMM_WORLD_SIZE=2 mchmc run banana");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, HasSubstr("this build has no MPI"));
}

}  // namespace
}  // namespace mchmc::testing
