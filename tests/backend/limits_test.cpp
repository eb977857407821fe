// A job that has only some of a machine's memory and cores.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "host/backend/control_groups.hpp"
#include "host/backend/cores.hpp"
#include "host/backend/memory.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class ControlGroups : public ::testing::Test {
 protected:
  void mount_version_2(const std::string& own_group) const {
    root_.write("proc/self/cgroup", "0::" + own_group + '\n');
    root_.write("proc/self/mountinfo",
                "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  }

  void mount_version_1(const std::string& top, const std::string& own_group) const {
    root_.write("proc/self/cgroup",
                fmt::format("5:cpuset:/other\n4:memory:{0}\n3:cpu,cpuacct:{0}\n0::/\n", own_group));
    root_.write("proc/self/mountinfo",
                fmt::format("40 36 0:36 {0} /cg/memory rw - cgroup cgroup rw,memory\n"
                            "41 36 0:37 {0} /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n",
                            top));
  }

  ScratchFolder root_;
};

TEST_F(ControlGroups, NoneSetsNoLimit) {
  EXPECT_EQ(control_group_bytes(root_.path()), HUGE_VAL);
  mount_version_2("/");
  root_.write("sys/fs/cgroup/memory.max", "max\n");
  root_.write("sys/fs/cgroup/cpu.max", "max 100000\n");
  EXPECT_EQ(control_group_bytes(root_.path()), HUGE_VAL);
  EXPECT_EQ(control_group_cores(root_.path()), HUGE_VAL);
}

TEST_F(ControlGroups, OfVersion2TheTightestAncestorCounts) {
  mount_version_2("/slurm/job:7/task");
  root_.write("sys/fs/cgroup/slurm/memory.max", "9000\n");
  root_.write("sys/fs/cgroup/slurm/job:7/memory.max", "5000\n");
  root_.write("sys/fs/cgroup/slurm/job:7/task/memory.max", "max\n");
  root_.write("sys/fs/cgroup/slurm/job:8/memory.max", "1\n");
  root_.write("sys/fs/cgroup/slurm/cpu.max", "125000 50000\n");
  EXPECT_EQ(control_group_bytes(root_.path()), 5000);
  EXPECT_EQ(control_group_cores(root_.path()), 2.5);
}

TEST_F(ControlGroups, OfVersion1TheTightestAncestorCounts) {
  mount_version_1("/", "/slurm/job/step");
  root_.write("cg/memory/slurm/job/memory.limit_in_bytes", "7000\n");
  root_.write("cg/memory/slurm/job/step/memory.limit_in_bytes", "9223372036854771712\n");
  for (const auto& [group, quota] : {std::pair("slurm", "-1"), std::pair("slurm/job", "300000")}) {
    root_.write(fmt::format("cg/cpu,cpuacct/{}/cpu.cfs_quota_us", group), quota);
    root_.write(fmt::format("cg/cpu,cpuacct/{}/cpu.cfs_period_us", group), "100000\n");
  }
  EXPECT_EQ(control_group_bytes(root_.path()), 7000);
  EXPECT_EQ(control_group_cores(root_.path()), 3);
}

TEST_F(ControlGroups, AContainerSeesItsOwnGroupAtTheTop) {
  mount_version_1("/docker/a", "/docker/a/inner");
  root_.write("cg/memory/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(control_group_bytes(root_.path()), 7000);
  root_.write("cg/memory/inner/memory.limit_in_bytes", "6000\n");
  EXPECT_EQ(control_group_bytes(root_.path()), 6000);
}

TEST_F(ControlGroups, AreSharedAmongProcesses) {
  root_.write("sys/fs/cgroup/memory.max", "4096000\n");
  root_.write("proc/self/status", "Name:\tmchmc\nRssAnon:\t 500 kB\n");
  const MemoryLimit limit = host_memory(4, 1, root_.path());
  EXPECT_EQ(limit.free_bytes, 512000);
  EXPECT_THAT(limit.name, AllOf(HasSubstr("control group"), HasSubstr("for 4 processes")));

  if (std::getenv("SLURM_JOB_ID") != nullptr) {
    GTEST_SKIP() << "the cores of this Slurm job would count too";
  }
  EXPECT_EQ(own_cores(8, {4, 4}, root_.path()), 2);
  EXPECT_EQ(own_cores(8, {4, 1}, root_.path()), 8);  // each is bound to cores of its own
  root_.write("sys/fs/cgroup/cpu.max", "650000 100000\n");
  EXPECT_EQ(own_cores(64, {1, 1}, root_.path()), 6);
  EXPECT_EQ(own_cores(64, {2, 1}, root_.path()), 3);
  EXPECT_EQ(own_cores(64, {8, 8}, root_.path()), 1);
}

TEST(Threads, FollowTheJobUnlessTheyAreGiven) {
  const auto hardware = [](const std::string& before, const std::string& after = "") {
    const char* run = " mchmc run banana --backend cpu --steps 10 --warmup 10 --json ";
    return shell(ScratchFolder(), "unset OMP_NUM_THREADS\n" + before + run + after)
        .json()["hardware"]
        .dump();
  };
  for (const char* job :
       {"SLURM_CPUS_PER_TASK=1", "SLURM_CPUS_ON_NODE=4 SLURM_STEP_TASKS_PER_NODE='4(x2)'",
        "NSLOTS=1", "taskset -c $(awk '/Cpus_allowed_list/ {print $2 + 0}' /proc/self/status)"}) {
    EXPECT_THAT(hardware(job), HasSubstr("1 thread)")) << job;
  }
  EXPECT_THAT(hardware("SLURM_CPUS_PER_TASK=1 OMP_NUM_THREADS=3"), HasSubstr("3 threads"));
  EXPECT_THAT(hardware("SLURM_CPUS_PER_TASK=1 OMP_NUM_THREADS=3", "--threads 2"),
              HasSubstr("2 threads"));
}

class MemoryLimits : public ::testing::Test {
 protected:
  static constexpr const char* kSlurm = "SLURM_MEM_PER_NODE=100";

  std::string refusal(const std::string& limit, const std::string& words) const {
    const Exit exit =
        shell(folder_, fmt::format("{} mchmc {} --backend cpu --max-seconds 0", limit, words));
    EXPECT_EQ(exit.status, 2) << limit << ' ' << words;
    return exit.err;
  }

  ScratchFolder folder_;
};

TEST_F(MemoryLimits, OfSlurmAreNamed) {
  for (const char* limit : {kSlurm, "SLURM_MEM_PER_CPU=50 SLURM_CPUS_ON_NODE=2",
                            "SLURM_MEM_PER_GPU=25 SLURM_GPUS_ON_NODE=4"}) {
    EXPECT_THAT(refusal(limit, "run gaussian --dim 100 --chains 1e5 --out run"),
                AllOf(HasSubstr("Slurm's limit of 0.105 GB"), HasSubstr("the chains' state"),
                      HasSubstr("fewer --chains"), HasSubstr("--mem")));
  }
  EXPECT_FALSE(std::filesystem::exists(folder_ / "run"));
  // To Slurm, 0 is all of the node's.
  EXPECT_EQ(shell(folder_, "SLURM_MEM_PER_NODE=0 mchmc run banana --backend cpu").status, 0);
}

TEST_F(MemoryLimits, OfUlimitAreNamed) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer's shadow memory is beyond any ulimit";
#endif
  for (const std::string flag : {"-v", "-d"}) {
    const std::string limit = "ulimit " + flag + " 1000000;";
    EXPECT_THAT(refusal(limit, "run gaussian --dim 100 --chains 2e5 --threads 1"),
                AllOf(HasSubstr("ulimit " + flag), HasSubstr("the chains' state")));
    EXPECT_THAT(refusal("ulimit -s 8192;" + limit, "run banana --chains 8192 --threads 500"),
                HasSubstr("fewer --threads"));
    EXPECT_EQ(shell(folder_, limit + "mchmc run banana --backend cpu --threads 2").status, 0);
  }
}

TEST_F(MemoryLimits, AdviceFitsWhatTakesTheMemory) {
  const auto spares_chains = Not(HasSubstr("fewer --chains"));
  EXPECT_THAT(refusal(kSlurm, "run gaussian --dim 2000 --chains 8 --preconditioner dense"),
              AllOf(HasSubstr("the dense preconditioner"), HasSubstr("diagonal"), spares_chains));
  EXPECT_THAT(refusal(kSlurm, "run gaussian --dim 1e5 --chains 1"),
              AllOf(HasSubstr("the histograms"), HasSubstr("--watch"), Not(HasSubstr("--threads")),
                    spares_chains));
  EXPECT_THAT(refusal(kSlurm, "run gaussian --dim 1e4 --chains 256 --threads 16"),
              HasSubstr("fewer --threads"));
  folder_.write("long.hpp", R"(#include <mchmc/model.hpp>
void model(mchmc::Model& m) {
  const mchmc::Value y(std::vector<double>(4000000, 1.5));
  m += sin(cumulative_sum(y * m.scalar("x")));
})");
  EXPECT_THAT(refusal(kSlurm, "run long.hpp --chains 256 --threads 8"),
              AllOf(HasSubstr("intermediate values"), Not(HasSubstr("the chains' state"))));
}

TEST_F(MemoryLimits, LessenTheDefaultChainsWhateverTheThreads) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer's own memory takes much of this limit";
#endif
  const auto summary_with = [&](const char* options) {
    const char* run = "mchmc run gaussian --dim 5000 --warmup 0 --steps 2 --backend cpu --json";
    return shell(folder_, fmt::format("{} {} --watch 'x[0]' {}", kSlurm, run, options)).json();
  };
  // In double, 64 chains take 49 MB.
  const nlohmann::json summary = summary_with("--threads 1");
  EXPECT_EQ(summary["chains"], 64);
  EXPECT_THAT(summary["notes"].dump(), HasSubstr("the run has 64 chains"));
  EXPECT_EQ(summary_with("--threads 4")["chains"], 64);
  EXPECT_EQ(summary_with("--precision float")["chains"], 128);
  EXPECT_EQ(summary_with("--chains 100")["notes"], nlohmann::json::array());
}

TEST_F(MemoryLimits, BindAResumedRunToo) {
  ASSERT_EQ(shell(folder_,
                  "mchmc run gaussian --dim 2e4 --chains 1 --backend cpu --max-seconds 0 --out run")
                .status,
            4);
  EXPECT_THAT(refusal(kSlurm, "resume run"), HasSubstr("the histograms"));
}

}  // namespace
}  // namespace mchmc::testing
