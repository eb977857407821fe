#include <gmock/gmock.h>

#include <mchmc/sample.hpp>
#include "host/files/bytes.hpp"
#include "host/files/npy.hpp"
#include "host/files/table.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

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

void overwrite(const std::filesystem::path& file, std::streamoff offset, std::string_view bytes) {
  std::fstream(file, std::ios::in | std::ios::out | std::ios::binary).seekp(offset) << bytes;
}

TEST_F(DrawsFiles, AStreamThatChangedIsNotResumed) {
  Job written = job();
  written.out = folder_.path();
  sample(written);
  const std::string whole = contents_of(folder_ / "draws.stream");
  std::string flipped = whole;
  flipped.back() ^= 1;
  std::string swapped = whole;
  std::swap_ranges(&swapped[0], &swapped[4], &swapped[4]);
  for (const std::string& stream : {flipped, swapped, "sampling: " + whole}) {
    folder_.write("draws.stream", stream);
    EXPECT_THAT([&] { resume(folder_.path()); },
                ThrowsMessage<InputError>(HasSubstr("draws.stream is damaged")));
    EXPECT_TRUE(contents_of(folder_ / "draws.stream") == stream);
  }
  // What a killed run wrote after its checkpoint does not count.
  folder_.write("draws.stream", whole + "more");
  EXPECT_EQ(resume(folder_.path()).draws_per_chain, kDraws);
}

TEST_F(DrawsFiles, AStreamThatChangesDuringTheRunGivesNoDraws) {
  Job written = job();
  written.out = folder_.path();
  const auto spoil = [&](const Progress&) { overwrite(folder_ / "draws.stream", 0, "text"); };
  EXPECT_THAT([&] { sample(written, {}, {spoil}); },
              ThrowsMessage<SaveError>(HasSubstr("draws.stream is damaged")));
  EXPECT_FALSE(std::filesystem::exists(folder_ / "draws.npy"));
}

TEST(OlderStream, GainsAChecksumWhenItIsResumed) {
  const ScratchFolder folder;
  std::filesystem::copy(MCHMC_SOURCE_DIR "/tests/format-1", folder.path(),
                        std::filesystem::copy_options::recursive);
  ASSERT_EQ(shell(folder, "mchmc resume run --target mean.hpp --data mean.csv").status, 0);
  overwrite(folder / "run/draws.stream", 8, "text");
  EXPECT_THAT(shell(folder, "mchmc resume run").err, HasSubstr("its checksum is wrong"));
}

}  // namespace
}  // namespace mchmc::testing
