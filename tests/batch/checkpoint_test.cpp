// Properties of the checkpoint as a file.

#include <random>

#include "host/checkpoint/checkpoint_file.hpp"
#include "host/files/bytes.hpp"
#include "host/run/saved_run.hpp"
#include "tests/files/reading.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

TEST(CheckpointFile, GivesBackEveryBitOfRandomNumbers) {
  const ScratchFolder folder;
  std::mt19937_64 random(1);
  std::vector<std::vector<double>> lists(200);
  for (std::vector<double>& list : lists) {
    const bool are_floats = random() % 2 == 0;
    list.resize(random() % 9);
    for (double& number : list) {
      const double any = std::ldexp(static_cast<double>(random()) - 0x1p63, -80);
      number = random() % 9 == 0 ? -HUGE_VAL : are_floats ? static_cast<float>(any) : any;
    }
  }
  CheckpointWriter writer(folder / "file");
  writer("lists", lists);
  writer.commit();

  std::vector<std::vector<double>> loaded;
  CheckpointReader(contents_of(folder / "file"))("lists", loaded);
  EXPECT_EQ(loaded, lists);
}

std::string small_checkpoint() {
  const ScratchFolder folder;
  detail::Run run(
      make_plan({.target = "banana", .chains = 2, .steps = 9, .warmup = 9, .backend = "cpu"}));
  while (run.proceed()) {
  }
  save_run(folder / "file", run, Identity::of(run.plan()));
  return contents_of(folder / "file");
}

TEST(CheckpointFile, AnyChangedByteOrLostEndIsNoticed) {
  const std::string whole = small_checkpoint();
  std::mt19937 random(2);
  for (int trial = 0; trial < 500; ++trial) {
    const std::size_t position = random() % whole.size();
    std::string changed = whole;
    changed[position] = static_cast<char>(changed[position] + 1 + random() % 255);
    EXPECT_THROW(CheckpointReader{changed}, InputError) << position;
    EXPECT_THROW(CheckpointReader{whole.substr(0, position)}, InputError) << position;
  }
}

TEST(CheckpointFile, MutationsUnderARightChecksumLoadOrAreRefused) {
  const std::string whole = small_checkpoint();
  const auto load_resealed = [](const std::filesystem::path& path) {
    const std::string body = contents_of(path);
    std::ofstream(path, std::ios::app) << as_text(std::vector{checksum(body)});
    return load_run(path, {}, {}, {});
  };
  expect_mutations_handled(load_resealed, whole.substr(0, whole.size() - sizeof(std::uint64_t)),
                           [](const std::unique_ptr<detail::Run>& run) {
                             EXPECT_EQ(run->plan().target_name(), "banana");
                           });
}

}  // namespace
}  // namespace mchmc::testing
