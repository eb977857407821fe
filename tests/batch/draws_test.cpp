#include <gmock/gmock.h>

#include "mchmc/host/files/bytes.hpp"
#include "mchmc/host/files/npy.hpp"
#include "mchmc/host/files/table.hpp"
#include "mchmc/sample.hpp"
#include "support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::ElementsAre;

/// The stream is larger than the blocks in which it is turned into the final files.
class DrawsFiles : public ::testing::Test {
 protected:
  static constexpr int kChains = 150;
  static constexpr int kDraws = 400;
  static constexpr int kDimension = 6;

  static Job job() {
    return {.target = "rosenbrock",
            .dim = kDimension,
            .sampler = "mclmc",
            .chains = kChains,
            .steps = kDraws,
            .warmup = 100,
            .backend = "cpu",
            .draws = kDraws};
  }

  ScratchFolder folder_;
  Summary in_memory_ = sample(job());
};

TEST_F(DrawsFiles, NpyHoldsWhatMemoryWould) {
  Job written = job();
  written.out = folder_.path();
  EXPECT_THAT(sample(written).draws, ::testing::IsEmpty());
  EXPECT_TRUE(contents_of(folder_ / "draws.npy") ==
              npy_header("<f4", {kChains, kDraws, kDimension}) + encoded(in_memory_.draws, 4));
  EXPECT_TRUE(read_npy_table(folder_ / "weights.npy").values == in_memory_.weights);
}

TEST_F(DrawsFiles, CsvHoldsTheKeptParametersChainByChain) {
  Job written = job();
  written.out = folder_.path();
  written.keep = "y, x[1]";
  written.draws_format = "csv";
  sample(written);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "draws.npy"));

  const NumberTable table = read_number_table(folder_ / "draws.csv");
  EXPECT_THAT(table.column_names,
              ElementsAre(".chain", ".iteration", "x[1]", "y[0]", "y[1]", "y[2]", ".log_weight"));
  ASSERT_EQ(table.rows, kChains * kDraws);
  for (int row = 0; row < table.rows; ++row) {
    ASSERT_EQ(table.at(row, 0), 1 + row / kDraws);
    ASSERT_EQ(table.at(row, 1), 1 + row % kDraws);
    ASSERT_EQ(static_cast<float>(table.at(row, 2)), in_memory_.draws[row * kDimension + 1]);
    ASSERT_EQ(static_cast<float>(table.at(row, 5)), in_memory_.draws[row * kDimension + 5]);
    ASSERT_NEAR(table.at(row, 6), std::log(in_memory_.weights[row]), 1e-6);
  }
}

}  // namespace
}  // namespace mchmc::testing
