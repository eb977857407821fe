// One thread that uses two GPUs, and a GPU that cannot be used.

#include <gmock/gmock.h>

#include <mchmc/chains.hpp>
#include "host/backend/backend.hpp"
#include "host/backend/gpu/cuda_module.hpp"
#include "host/backend/gpu_signs.hpp"
#include "host/checkpoint/checkpoint_file.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using nlohmann::json;
using ::testing::HasSubstr;

TEST(TwoDevices, EachEnsembleStaysOnItsOwn) {
  if (detail::cuda_module().device_count() < 2) {
    GTEST_SKIP() << "there are no two GPUs";
  }
  Job job = {
      .target = "banana", .chains = 32, .step_size = 0.1, .decoherence_length = 1, .device = 1};
  Chains second(job);
  job.device = 0;
  Chains first(job);
  second.advance(2);
  EXPECT_EQ(detail::cuda_module().current_device(), 1);
  first.advance(2);
  EXPECT_EQ(detail::cuda_module().current_device(), 0);
}

class Fallback : public ::testing::Test {
 protected:
  static constexpr const char* kRun =
      " mchmc run banana --chains 8 --steps 20 --warmup 20 --json --quiet --out run --force";
  static constexpr const char* kResume = " mchmc resume run --steps 5 --json --quiet";
  static constexpr const char* kNote = "note: the run is on the CPU, since CUDA cannot be used: ";

  Exit command(const std::string& before, const char* words, const std::string& after = "") const {
    return shell(folder_, before + words + ' ' + after);
  }

  json stored_backend() const {
    const detail::CheckpointReader checkpoint(contents_of(folder_ / "run/checkpoint"));
    return json::parse(checkpoint.text("job"))["backend"];
  }

  ScratchFolder folder_;
};

TEST_F(Fallback, IsExplainedWhereTheJobHasAGpuAndIsNeverStored) {
  const std::string given = "SLURM_JOB_GPUS=0 CUDA_VISIBLE_DEVICES=";
  const Exit exit = command(given, kRun);
  EXPECT_THAT(exit.err, ::testing::StartsWith(kNote));
  EXPECT_THAT(exit.json()["notes"].dump(), HasSubstr("CUDA cannot be used"));
  EXPECT_EQ(exit.json()["backend"], "cpu");
  EXPECT_EQ(stored_backend(), "auto");
  EXPECT_THAT(command(given, kResume).err, HasSubstr(kNote));
  EXPECT_EQ(stored_backend(), "auto");
  EXPECT_EQ(command(given, kResume, "--backend cuda").status, 2);

  EXPECT_THAT(command(given, kRun, "--backend cpu").err, ::testing::Not(HasSubstr(kNote)));
  EXPECT_EQ(stored_backend(), "cpu");
}

TEST_F(Fallback, IsSilentOnAPlainMachine) {
  const std::string obstacle = command("", kRun, "--backend cuda").err;
  const bool lacks_driver =
      ::testing::Value(obstacle, ::testing::ContainsRegex("no NVIDIA driver|no CUDA back end"));
  if (!lacks_driver || std::filesystem::exists("/dev/nvidiactl")) {
    GTEST_SKIP() << "this machine has a GPU, or its driver";
  }
  EXPECT_THAT(command("CUDA_VISIBLE_DEVICES=-1", kRun).err, ::testing::Not(HasSubstr("CUDA")));
  folder_.write("dev/nvidiactl", "");
  EXPECT_TRUE(detail::seems_to_have_gpu(folder_.path()));
}

TEST_F(Fallback, AMachineWithoutTheCudaRuntimeRunsOnItsCpu) {
  EXPECT_THAT(command("", "ldd \"$(command -v mchmc)\"").out,
              ::testing::AllOf(HasSubstr("libmchmc"), ::testing::Not(HasSubstr("libcud"))));
  if (shell(folder_, "emulate true").status != 0) {
    GTEST_SKIP() << "this build does not use CUDA 13";
  }
  // The loader meets this file first, and gives up.
  folder_.write("broken/libcudart.so.13", "");
  const std::string without_runtime = "LD_LIBRARY_PATH=broken CUDA_VISIBLE_DEVICES=0";
  const Exit exit = command(without_runtime, kRun);
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.json()["backend"], "cpu");
  EXPECT_THAT(exit.err, ::testing::AllOf(HasSubstr(kNote), HasSubstr("libcudart.so.13")));

  const Exit refused = command(without_runtime, kRun, "--backend cuda");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("install the CUDA runtime"));
}

TEST_F(Fallback, FromAnOldDriverEndsOnAGoodNode) {
  if (shell(folder_, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const std::string old_driver = "CUDA_EMULATOR_OLD_DRIVER=1 emulate";
  const Exit exit = command(old_driver, kRun);
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.json()["backend"], "cpu");
  EXPECT_THAT(exit.err, ::testing::AllOf(HasSubstr(kNote), HasSubstr("PTX")));
  EXPECT_EQ(command(old_driver, kRun, "--backend cuda").status, 2);
  EXPECT_EQ(command(old_driver, kResume, "--backend cuda").status, 2);
  EXPECT_EQ(command("emulate", kResume, "--backend cuda").json()["backend"], "cuda");

  // A run that asked for CUDA says why it has none, also on a node with no sign of a GPU.
  EXPECT_THAT(command("CUDA_VISIBLE_DEVICES=", kResume).err, HasSubstr(kNote));
  EXPECT_EQ(stored_backend(), "cuda");

  ASSERT_EQ(command(old_driver, kRun).status, 0);
  EXPECT_EQ(command("emulate", kResume).json()["backend"], "cuda");
}

}  // namespace
}  // namespace mchmc::testing
