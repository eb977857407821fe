// What a release stored must open in every later one. The files of tests/format-1 never change.

#include <gmock/gmock.h>

#include <mchmc/mchmc.hpp>
#include "host/files/bytes.hpp"
#include "host/run/saved_run.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using nlohmann::json;

class FormatOne : public ::testing::Test {
 protected:
  FormatOne() {
    std::filesystem::copy(MCHMC_SOURCE_DIR "/tests/format-1", folder_.path(),
                          std::filesystem::copy_options::recursive);
  }

  ScratchFolder folder_;
};

/// The figures of each parameter agree to rounding.
void expect_same_parameters(const json& actual, const json& expected) {
  ASSERT_EQ(actual.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    for (const auto& entry : expected[i].items()) {
      const json& figure = actual[i].at(entry.key());
      if (entry.value().is_number()) {
        const double value = entry.value();
        EXPECT_NEAR(figure.get<double>(), value, 1e-6 * (1 + std::abs(value))) << entry.key();
      } else {
        EXPECT_EQ(figure, entry.value());
      }
    }
  }
}

TEST_F(FormatOne, AJobFileRunsWithEveryOptionThatItSets) {
  const Exit exit = shell(folder_, "mchmc run job.json --out again --json");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const json stored = json::parse(contents_of(folder_ / "run/summary.json"));
  const json summary = exit.json();
  for (const auto& entry : stored["job"].items()) {
    const bool is_path = entry.key() == "target" || entry.key() == "data";
    EXPECT_TRUE(is_path || summary["job"][entry.key()] == entry.value()) << entry.key();
  }
  for (const auto& entry : stored.items()) {
    EXPECT_TRUE(summary.contains(entry.key())) << entry.key();
  }
}

TEST_F(FormatOne, ARunFolderGivesItsResultAgainAndGoesOn) {
  const json stored = json::parse(contents_of(folder_ / "run/summary.json"));
  const std::string draws = contents_of(folder_ / "run/draws.npy");
  const std::string stream = contents_of(folder_ / "run/draws.stream");
  const Exit again =
      shell(folder_, "rm run/draws.npy; mchmc resume run --target mean.hpp --data mean.csv --json");
  ASSERT_EQ(again.status, 0) << again.err;
  expect_same_parameters(again.json()["parameters"], stored["parameters"]);
  EXPECT_TRUE(contents_of(folder_ / "run/draws.npy") == draws);

  const json longer = shell(folder_, "mchmc resume run --steps 20000 --json").json();
  EXPECT_TRUE(contents_of(folder_ / "run/draws.stream").starts_with(stream));
  // Four observations of sd 1 that average 2.5, under a flat prior.
  const json& mu = longer["parameters"][0];
  EXPECT_NEAR(mu["mean"].get<double>(), 2.5, 4 * mu["mcse_mean"].get<double>());
  EXPECT_NEAR(mu["sd"].get<double>(), 0.5, 4 * mu["mcse_sd"].get<double>());
}

/// Runs on a unit normal, each stopped in the stage that names its folder.
class FormatOneStopped : public FormatOne, public ::testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(, FormatOneStopped,
                         ::testing::Values("approach", "settling", "paper", "sampling"),
                         [](const auto& test) { return test.param; });

TEST_P(FormatOneStopped, LoadsAllOfItsState) {
  const std::filesystem::path stored = folder_ / GetParam() / "checkpoint";
  const auto loaded = load_run(stored, {.out = stored.parent_path()}, {}, {});
  save_run(folder_ / "saved", *loaded, Identity::of(loaded->plan()));
  // Later versions may add records. Each of the stored ones must come back as it was.
  const std::string saved = contents_of(folder_ / "saved");
  const std::string bytes = contents_of(stored);
  constexpr std::size_t kSize = sizeof(std::uint64_t);
  for (std::size_t first = bytes.find("is_sampling") - kSize; first + kSize < bytes.size();) {
    const auto name_size = decoded_at<std::uint64_t>(&bytes[first]);
    const std::size_t head = kSize + name_size + 1;
    const std::size_t size = head + kSize + decoded_at<std::uint64_t>(&bytes[first + head]);
    EXPECT_NE(saved.find(bytes.substr(first, size)), std::string::npos)
        << bytes.substr(first + kSize, name_size);
    first += size;
  }
}

TEST_P(FormatOneStopped, ResumesToTheRightAnswer) {
  const Summary summary = resume(folder_ / GetParam());
  if (GetParam() == "paper") {
    // Its step size leaves a bias. A variance has twice the relative error of its sd.
    EXPECT_LT(summary.b2, summary.likely_variance_bias + 4 * 2 * summary.parameters[0].mcse_sd);
  } else {
    expect_right(summary, {{0, 1}});
  }
}

}  // namespace
}  // namespace mchmc::testing
