// What the emulator counts of the kernels' work. docs/performance.md has the figures.

#include <gtest/gtest.h>

#include "host/backend/gpu/histogram_log.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using nlohmann::json;

class GpuCounts : public ::testing::Test {
 protected:
  void SetUp() override {
    if (shell(folder_, "emulate true").status != 0) {
      GTEST_SKIP() << "the emulator is not built";
    }
  }

  json counts_of(const std::string& options) const {
    const Exit exit = shell(folder_,
                            "CUDA_EMULATOR_STATISTICS=counts.json emulate mchmc run icg-esh "
                            "--backend cuda --sampler mclmc --integrator leapfrog --warmup 0 "
                            "--precision float --step-size 0.5 --decoherence-length 5 " +
                                options);
    EXPECT_EQ(exit.status, 0) << exit.err;
    return json::parse(contents_of(folder_ / "counts.json"));
  }

  ScratchFolder folder_;
};

TEST_F(GpuCounts, GeneralStepsStayInSharedMemoryAndInFloat) {
  constexpr int kChainSteps = 32 * 512;
  const json counts = counts_of("--chains 32 --lanes 8 --steps 512 --engine interpreter");
  const json& kernels = counts["kernels"];
  const auto advance = std::find_if(kernels.begin(), kernels.end(), [](const json& kernel) {
    return kernel["name"].get<std::string>().find("advance_kernel") != std::string::npos;
  });
  ASSERT_NE(advance, kernels.end());
  const auto count = [&](const char* key) { return advance->at(key).get<double>(); };
  EXPECT_EQ(advance->at("instructions")["f64"], 0);
  EXPECT_GT(count("sectors_needed"), 0.9 * count("sectors_touched"));
  EXPECT_LT(count("global_bytes_loaded") + count("global_bytes_stored") + count("local_bytes"),
            100 * kChainSteps);
}

// Few chains are the worst case: the host also cuts each of them into batches.
TEST_F(GpuCounts, FiftyStepsTakeAtMostOneLaunchAndOneWait) {
  const json shorter = counts_of("--dim 4 --chains 16 --lanes 2 --steps 100");
  const json longer = counts_of("--dim 4 --chains 16 --lanes 2 --steps 4100");
  for (const char* key : {"launches", "synchronisations"}) {
    EXPECT_LE(longer[key].get<int>() - shorter[key].get<int>(), 4000 / 50) << key;
  }
}

TEST_F(GpuCounts, CopiesToTheHostDoNotGrowWithTheChains) {
  EXPECT_EQ(counts_of("--chains 1100 --steps 1")["device_to_host_bytes"],
            counts_of("--chains 2200 --steps 1")["device_to_host_bytes"]);
}

TEST(HistogramLog, PiecesFollowOnOneAnotherAndFitTheLog) {
  const Advance whole = {.pace = {Sampler::kMclmc, 1},
                         .splitting = {},
                         .hamiltonian = {Kinetics::kPowerLaw, 0, 2, 0},
                         .step_size = 1,
                         .short_step_size = 1,
                         .divergent_error = 1,
                         .largest_fall = 1,
                         .recording = {true, true, true},
                         .start = {.step = 100},
                         .steps = 10};
  // With so few points, none is thinned out.
  const std::vector<AdvancePiece> pieces = cut_by_logged_points(whole, 4);
  ASSERT_EQ(pieces.size(), 3U);
  EXPECT_EQ(pieces[1].logged_points, 4);
  EXPECT_EQ(pieces[2].advance.start.step, 108U);
  EXPECT_EQ(pieces[2].advance.steps, 2);
}

}  // namespace
}  // namespace mchmc::testing
